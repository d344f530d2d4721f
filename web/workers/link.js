// The one protocol between the page and its workers, and between two workers.
//
// Either end of a link may call the other. While a call runs it can report progress and send output,
// and then it gives a result or an error. A call is cancelled by ending its worker, since a worker
// that is busy in WebAssembly reads no messages.

import { EngineError, flatten } from '../lib/errors.js';

/**
 * The types of the calls that one end answers, by name.
 * @typedef {Record<string, {params: any, result: any, emits?: any}>} Calls
 */

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

/**
 * What a caller hears before the result. Output comes in order, and if onEmit or onWrite returns a
 * promise, the other end is made to wait for it.
 * @template [Emitted=never]
 * @typedef {object} Listeners
 * @property {(progress: {done: number, total: number}) => void} [onProgress]
 * @property {(value: Emitted) => unknown} [onEmit]
 * @property {(bytes: Bytes) => unknown} [onWrite]
 */

/**
 * The other side of Listeners. emit and write return a promise to wait for if the caller has fallen behind.
 * @template [Emitted=never]
 * @typedef {object} Caller
 * @property {(done: number, total: number) => void} progress
 * @property {(value: Emitted | Encoded) => Promise<void> | undefined} emit
 * @property {(bytes: Bytes) => Promise<void> | undefined} write
 */

/**
 * @template {Calls} C
 * @typedef {{[M in keyof C]: (params: C[M]['params'], caller: Caller<C[M]['emits']>) =>
 *   C[M]['result'] | Promise<C[M]['result'] | Encoded>}} Handlers
 */

/** @typedef {{postMessage: (message: any, transfer: Transferable[]) => void, onmessage: ((event: MessageEvent) => any) | null}} Port */

/**
 * @typedef {{id: number, value?: any, json?: string} & (
 *   {type: 'call', method: string} | {type: 'progress' | 'emit' | 'write' | 'consumed' | 'result' | 'error'}
 * )} Message id is that of a call, as its caller numbers them
 */

/** Bounds the output that a caller has not consumed, and so the memory that a call takes. */
const MAX_UNCONSUMED = 4;

/** A value that is JSON already, as an engine's are. It crosses as text, which is quicker than as a clone. */
export class Encoded {
  /** @param {string} json */
  constructor(json) {
    this.json = json;
  }
}

/**
 * One end of a link. Buffers and ports in a value, down to two levels of fields or items, are moved and not copied.
 * @template {Calls} Theirs what the other end answers
 */
export class Link {
  /** Whether close() has been called. */
  closed = false;

  #port;
  #handlers;
  /** @type {unknown} */
  #closeReason;
  #lastCall = 0;
  /** Our calls that are under way. @type {Map<number, Listeners<any> & PromiseWithResolvers<any> & {consumed: Promise<unknown>}>} */
  #calls = new Map();
  /** For each of their calls, its output that is not yet consumed. @type {Map<number, PromiseWithResolvers<void>[]>} */
  #unconsumed = new Map();

  /**
   * @param {Port} port
   * @param {Handlers<Calls>} handlers what this end answers, declared as the Handlers of its own calls
   */
  constructor(port, handlers) {
    this.#port = port;
    this.#handlers = handlers;
    port.onmessage = ({ data }) => this.closed || this.#receive(data);
  }

  /** How many calls have no answer yet. */
  get backlog() {
    return this.#calls.size;
  }

  /**
   * Calls the other end. Calls arrive in the order in which they are made.
   * @template {keyof Theirs & string} M
   * @param {M} method
   * @param {Theirs[M]['params']} params
   * @param {Listeners<Theirs[M]['emits']>} [listeners]
   * @returns {Promise<Theirs[M]['result']>}
   */
  async call(method, params, listeners = {}) {
    if (this.closed) throw this.#closeReason;
    const id = ++this.#lastCall;
    this.#post({ type: 'call', id, method }, params);
    const call = { ...listeners, ...Promise.withResolvers(), consumed: Promise.resolve() };
    this.#calls.set(id, call);
    return call.promise.finally(() => this.#calls.delete(id));
  }

  /**
   * Rejects the calls that are under way, and all later ones.
   * @param {unknown} reason
   */
  close(reason) {
    if (this.closed) return;
    this.closed = true;
    this.#closeReason = reason;
    for (const call of this.#calls.values()) call.reject(reason);
    for (const [oldest] of this.#unconsumed.values()) oldest?.resolve(); // A handler may be waiting for it.
  }

  /**
   * @param {Message} message
   * @param {unknown} [value]
   */
  #post(message, value) {
    if (value instanceof Encoded) this.#port.postMessage({ ...message, json: value.json }, []);
    else this.#port.postMessage({ ...message, value }, [...new Set(movable(value))]);
  }

  /** @param {Message} message */
  #receive(message) {
    const { id, json } = message;
    const value = json === undefined ? message.value : JSON.parse(json);
    if (message.type === 'call') return this.#answer(id, message.method, value);
    if (message.type === 'consumed') return this.#unconsumed.get(id)?.shift()?.resolve();

    const call = this.#calls.get(id);
    if (!call) return undefined;
    if (message.type === 'progress') return call.onProgress?.(value);
    const step = {
      emit: () => this.#consume(id, () => call.onEmit?.(value)),
      write: () => this.#consume(id, () => call.onWrite?.(value)),
      result: () => call.resolve(value),
      error: () => call.reject(new EngineError(value.message, value)),
    }[message.type];
    return (call.consumed = call.consumed.then(step));
  }

  /**
   * @param {number} id
   * @param {() => unknown} listen
   */
  async #consume(id, listen) {
    if (this.closed) return;
    try {
      await listen();
      this.#post({ type: 'consumed', id });
    } catch (error) {
      this.close(error); // Output that nobody takes is not worth making.
    }
  }

  /**
   * @param {number} id
   * @param {string} method
   * @param {unknown} params
   */
  async #answer(id, method, params) {
    /** @type {PromiseWithResolvers<void>[]} */
    const unconsumed = [];
    this.#unconsumed.set(id, unconsumed);
    /** @type {(type: 'emit' | 'write', value: unknown) => Promise<void> | undefined} */
    const output = (type, value) => {
      if (this.closed) throw this.#closeReason;
      this.#post({ type, id }, value);
      return unconsumed.push(Promise.withResolvers()) > MAX_UNCONSUMED ? unconsumed[0].promise : undefined;
    };
    /** @type {Caller<any>} */
    const caller = {
      progress: (done, total) => this.#post({ type: 'progress', id }, { done, total }),
      emit: (value) => output('emit', value),
      write: (bytes) => output('write', bytes),
    };
    try {
      if (!Object.hasOwn(this.#handlers, method)) throw new Error(`There is no call named "${method}".`);
      this.#post({ type: 'result', id }, await this.#handlers[method](params, caller));
    } catch (error) {
      this.#post({ type: 'error', id }, flatten(error));
    }
    this.#unconsumed.delete(id);
  }
}

/**
 * @param {unknown} value
 * @returns {Transferable[]}
 */
function movable(value, depth = 2) {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  if (value instanceof ArrayBuffer || value instanceof MessagePort) return [value];
  return depth > 0 && value instanceof Object ? Object.values(value).flatMap((part) => movable(part, depth - 1)) : [];
}
