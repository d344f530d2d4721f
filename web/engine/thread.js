// The page's end of a worker that runs one engine on at most one document.

import { EngineError, flatten } from './errors.js';
import { watchLifeline } from './liveness.js';
import { compile, spawn } from './wasm.js';

/** @import { Range, Source } from './source.js' */

/**
 * What a call reports before its result. The engine waits for a promise
 * that onEmit or onWrite returns, and calls them in order.
 * @typedef {object} Listeners
 * @property {(progress: {done: number, total: number}) => void} [onProgress]
 * @property {(value: any) => unknown} [onEmit]
 * @property {(bytes: Uint8Array<ArrayBuffer>) => unknown} [onWrite]
 */

/**
 * @typedef {Listeners & {
 *   resolve: (result: unknown) => void, reject: (error: unknown) => void, consumed: Promise<void>,
 * }} Call
 */

export class Thread {
  /** Whether the worker has gone, by end() or by itself. */
  ended = false;

  #worker = spawn(new URL('./worker.js', import.meta.url));
  /** @type {PromiseWithResolvers<void>} */
  #ready = Promise.withResolvers();
  /** @type {Map<number, Call>} */
  #calls = new Map();
  #lastCall = 0;
  /** @type {unknown} */
  #endReason;
  /** @type {(ranges: Range[]) => Promise<Uint8Array<ArrayBuffer>[]>} */
  #read = () => Promise.reject(new Error('No document is open.'));

  /** @param {string} engine */
  constructor(engine) {
    this.#ready.promise.catch(() => {}); // A thread may end before anyone calls it.
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#die(event.message || 'its script could not be loaded');
    };
    compile(engine).then(
      (module) => this.#worker.postMessage({ type: 'start', module }),
      (error) => this.end(error),
    );
  }

  /**
   * Opens the thread's document. The thread ends if that fails.
   * @param {Source} source
   * @param {{scans: boolean}} use whether reading ahead is likely to pay
   */
  async open(source, { scans }) {
    this.#read = (ranges) => source.read(ranges, { ahead: scans });
    try {
      await this.#ready.promise;
      this.#worker.postMessage({ type: 'file', file: source.file });
      await this.call('open', { scans });
    } catch (error) {
      this.end(error);
      throw error;
    }
  }

  /**
   * @param {string} method
   * @param {unknown} [params]
   * @param {Listeners} [listeners]
   * @returns {Promise<any>}
   */
  async call(method, params = {}, listeners = {}) {
    const json = JSON.stringify(params);
    await this.#ready.promise;
    if (this.ended) throw this.#endReason;
    const id = ++this.#lastCall;
    this.#worker.postMessage({ type: 'call', id, method, params: json });
    return new Promise((resolve, reject) => {
      this.#calls.set(id, { ...listeners, resolve, reject, consumed: Promise.resolve() });
    }).finally(() => this.#calls.delete(id));
  }

  /**
   * Stops the worker at once, and rejects its calls.
   * @param {unknown} [reason]
   */
  end(reason = new DOMException('The document was closed.', 'AbortError')) {
    if (this.ended) return;
    this.ended = true;
    this.#endReason = reason;
    this.#worker.terminate();
    this.#ready.reject(reason);
    for (const call of this.#calls.values()) call.reject(reason);
  }

  #die(cause = 'the browser may have run out of memory') {
    this.end(new EngineError(`The engine stopped: ${cause}.`, { retryable: true, code: 'stopped' }));
  }

  /** @param {any} message one of those that worker.js posts */
  #receive(message) {
    if (this.ended) return;
    const call = /** @type {Call} */ (this.#calls.get(message.id));
    switch (message.type) {
      case 'ready':
        watchLifeline(message.lifeline, () => this.#die());
        this.#ready.resolve();
        break;
      case 'exit':
        this.#die(message.cause);
        break;
      case 'read':
        this.#answerRead(message.question, message.ranges);
        break;
      case 'progress':
        call.onProgress?.({ done: message.done, total: message.total });
        break;
      case 'output':
        call.consumed = call.consumed.then(() => this.#consume(call, message.question, message.data));
        break;
      case 'finish':
        call.consumed.then(() => settle(call, JSON.parse(message.json)));
        break;
    }
  }

  /**
   * @param {number} question
   * @param {Range[]} ranges
   */
  async #answerRead(question, ranges) {
    try {
      const parts = await this.#read(ranges);
      const buffers = parts.map((part) => part.buffer);
      this.#worker.postMessage({ type: 'reply', question, parts }, buffers);
    } catch (error) {
      this.#worker.postMessage({ type: 'reply', question, error: flatten(error) });
    }
  }

  /**
   * @param {Call} call
   * @param {number} question
   * @param {string | Uint8Array<ArrayBuffer>} data
   */
  async #consume(call, question, data) {
    if (this.ended) return;
    try {
      await (typeof data === 'string' ? call.onEmit?.(JSON.parse(data)) : call.onWrite?.(data));
      this.#worker.postMessage({ type: 'reply', question });
    } catch (error) {
      this.end(error); // Output that nobody takes is not worth making.
    }
  }
}

/**
 * @param {Call} call
 * @param {{result?: unknown, error?: ReturnType<typeof flatten>}} outcome
 */
function settle(call, { result, error }) {
  if (error) call.reject(new EngineError(error.message, error));
  else call.resolve(result);
}

/** @type {Thread | undefined} */
let spare;

/** Starts a viewer that has no document yet, so that the next one to open need not wait for it. */
export function warmUp() {
  if (!spare || spare.ended) spare = new Thread('viewer');
}

/**
 * Returns a thread that has not been used.
 * @param {string} engine
 */
export function takeThread(engine) {
  if (engine !== 'viewer' || !spare || spare.ended) return new Thread(engine);
  const thread = spare;
  spare = undefined;
  return thread;
}
