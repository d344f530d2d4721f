// Spreads requests over threads: short ones share a thread, and long ones get their own.

import { EngineError } from './errors.js';
import { takeThread } from './thread.js';

/** @import { Source } from './source.js' */
/** @import { Listeners, Thread } from './thread.js' */

/** @typedef {Listeners & {engine?: string, signal?: AbortSignal}} JobOptions */

// A thread that has done a job has the document open and its caches warm, so it
// is kept for the next. Not for long: a worker's memory is freed only when it ends.
const MAX_IDLE = 4;
const IDLE_MS = 30_000;

export class Client {
  #engine;
  #source;
  #closed = false;
  /** @type {Set<Thread>} */
  #threads = new Set();
  /** @type {{thread: Thread, opened: Promise<void>} | undefined} the one for short requests */
  #own;
  /** @type {{thread: Thread, engine: string, timer: ReturnType<typeof setTimeout>}[]} oldest first */
  #idle = [];

  /**
   * @param {string} engine
   * @param {Source} [source] the document, which the client closes
   */
  constructor(engine, source) {
    this.#engine = engine;
    this.#source = source;
  }

  /**
   * Makes a short request. If the worker dies, it is made once more of a new one.
   * @param {string} method
   * @param {unknown} [params]
   * @returns {Promise<any>}
   */
  async call(method, params) {
    try {
      return await this.#callOwn(method, params).catch((error) => {
        if (error.code !== 'stopped') throw error;
        return this.#callOwn(method, params);
      });
    } catch (error) {
      throw await this.#explain(error);
    }
  }

  /**
   * Makes a long request in a worker of its own, which an abort ends.
   * @param {string} method
   * @param {unknown} [params]
   * @param {JobOptions} [options]
   * @returns {Promise<any>}
   */
  async job(method, params, { engine = this.#engine, signal, ...listeners } = {}) {
    signal?.throwIfAborted();
    const warm = this.#takeIdle(engine);
    const thread = warm ?? this.#start(engine);
    const abort = () => thread.end(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      if (!warm) await this.#open(thread, { scans: true });
      return await thread.call(method, params, listeners);
    } catch (error) {
      throw await this.#explain(error);
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#keepIdle(thread, engine);
    }
  }

  /**
   * What looks like damage to the engine may be a file that its host has replaced.
   * Errors are explained already: this is for damage that is reported in a result.
   * @returns {Promise<Error | undefined>} the true cause, if there is another
   */
  async explainDamage() {
    return this.#source?.explainDamage();
  }

  /** Ends the workers. Requests under way, and any later ones, reject with an AbortError. */
  close() {
    if (this.#closed) return;
    this.#closed = true;
    for (const thread of this.#threads) thread.end();
    for (const { timer } of this.#idle.splice(0)) clearTimeout(timer);
    this.#source?.close();
  }

  /**
   * @param {string} method
   * @param {unknown} params
   */
  async #callOwn(method, params) {
    if (!this.#own || this.#own.thread.ended) {
      const thread = this.#start(this.#engine);
      this.#own = { thread, opened: this.#open(thread, { scans: false }) };
    }
    const { thread, opened } = this.#own;
    await opened;
    return thread.call(method, params);
  }

  /** @param {string} engine */
  #start(engine) {
    if (this.#closed) throw new DOMException('The document was closed.', 'AbortError');
    for (const old of this.#threads) if (old.ended) this.#threads.delete(old);
    const thread = takeThread(engine);
    this.#threads.add(thread);
    return thread;
  }

  /**
   * @param {Thread} thread
   * @param {{scans: boolean}} use
   */
  async #open(thread, use) {
    if (this.#source) await thread.open(this.#source, use);
  }

  /** @param {string} engine */
  #takeIdle(engine) {
    const index = this.#idle.findLastIndex((idle) => idle.engine === engine && !idle.thread.ended);
    if (index < 0) return undefined;
    const [{ thread, timer }] = this.#idle.splice(index, 1);
    clearTimeout(timer);
    return thread;
  }

  /**
   * @param {Thread} thread
   * @param {string} engine
   */
  #keepIdle(thread, engine) {
    if (thread.ended) return;
    this.#idle.push({ thread, engine, timer: setTimeout(() => thread.end(), IDLE_MS) });
    if (this.#idle.length > MAX_IDLE) this.#idle.shift()?.thread.end();
  }

  /** @param {unknown} error */
  async #explain(error) {
    if (!(error instanceof EngineError) || error.code !== 'damaged') return error;
    return (await this.explainDamage()) ?? error;
  }
}
