// Spreads requests over workers: the short ones of an engine share a worker, and long ones get their own.

import { EngineError } from '../lib/errors.js';
import { takeEngine } from './engine.js';

/** @import { Calls, Listeners } from '../workers/link.js' */
/** @import { Engine } from './engine.js' */
/** @import { CallsOf, Engines } from './protocol.js' */
/** @import { Source } from './source.js' */

/**
 * @template [Emitted=never]
 * @typedef {Listeners<Emitted> & {signal?: AbortSignal}} JobOptions
 */

// A worker that has done a job has the document open and its caches warm, so it
// is kept for the next. Not for long: a worker's memory is freed only when it ends.
const MAX_IDLE = 4;
const IDLE_MS = 30_000;

/** @template {Calls} Answered */
export class Client {
  #engineOf;
  #source;
  #closed = false;
  /** @type {Set<Engine<any>>} */
  #engines = new Set();
  /** @type {Map<keyof Engines, {engine: Engine<any>, opened: Promise<void>}>} those for short requests */
  #own = new Map();
  /** @type {{engine: Engine<any>, timer: ReturnType<typeof setTimeout>}[]} oldest first */
  #idle = [];

  /**
   * @param {(method: string) => keyof Engines} engineOf says which engine answers a call
   * @param {Source} [source] the document, which the client closes
   */
  constructor(engineOf, source) {
    this.#engineOf = engineOf;
    this.#source = source;
  }

  /**
   * Makes a short request. If the worker dies, it is made once more of a new one.
   * @template {keyof Answered & string} M
   * @param {M} method
   * @param {Answered[M]['params']} params
   * @returns {Promise<Answered[M]['result']>}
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
   * @template {keyof Answered & string} M
   * @param {M} method
   * @param {Answered[M]['params']} params
   * @param {JobOptions<Answered[M]['emits']>} [options]
   * @returns {Promise<Answered[M]['result']>}
   */
  job(method, params, options) {
    return this.jobIn(/** @type {any} */ (this.#engineOf(method)), method, params, options);
  }

  /**
   * Is like job, but has another engine open the same document.
   * @template {keyof Engines} Other
   * @template {keyof CallsOf<Other> & string} M
   * @param {Other} name
   * @param {M} method
   * @param {CallsOf<Other>[M]['params']} params
   * @param {JobOptions<CallsOf<Other>[M]['emits']>} [options]
   * @returns {Promise<CallsOf<Other>[M]['result']>}
   */
  async jobIn(name, method, params, { signal, ...listeners } = {}) {
    signal?.throwIfAborted();
    const warm = this.#takeIdle(name);
    const engine = warm ?? this.#start(name);
    const abort = () => engine.close(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      if (!warm) await this.#open(engine, { scans: true });
      return await engine.call(method, params, listeners);
    } catch (error) {
      throw await this.#explain(error);
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#keepIdle(engine);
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
    for (const engine of this.#engines) engine.close();
    for (const { timer } of this.#idle.splice(0)) clearTimeout(timer);
    this.#source?.close();
  }

  /**
   * @param {string} method
   * @param {unknown} params
   */
  async #callOwn(method, params) {
    const name = this.#engineOf(method);
    let own = this.#own.get(name);
    if (!own || own.engine.closed) {
      const engine = this.#start(name);
      own = { engine, opened: this.#open(engine, { scans: false }) };
      this.#own.set(name, own);
    }
    await own.opened;
    return own.engine.call(method, params);
  }

  /**
   * @param {keyof Engines} name
   * @returns {Engine<any>}
   */
  #start(name) {
    if (this.#closed) throw new DOMException('The document was closed.', 'AbortError');
    for (const old of this.#engines) if (old.closed) this.#engines.delete(old);
    const engine = takeEngine(name);
    this.#engines.add(engine);
    return engine;
  }

  /**
   * @param {Engine<any>} engine
   * @param {{scans: boolean}} use
   */
  async #open(engine, use) {
    if (this.#source) await engine.open(this.#source, use);
  }

  /** @param {keyof Engines} name */
  #takeIdle(name) {
    const index = this.#idle.findLastIndex(({ engine }) => engine.name === name && !engine.closed);
    if (index < 0) return undefined;
    const [{ engine, timer }] = this.#idle.splice(index, 1);
    clearTimeout(timer);
    return engine;
  }

  /** @param {Engine<any>} engine */
  #keepIdle(engine) {
    if (engine.closed) return;
    this.#idle.push({ engine, timer: setTimeout(() => engine.close(), IDLE_MS) });
    if (this.#idle.length > MAX_IDLE) this.#idle.shift()?.engine.close();
  }

  /** @param {unknown} error */
  async #explain(error) {
    if (!(error instanceof EngineError) || error.code !== 'damaged') return error;
    return (await this.explainDamage()) ?? error;
  }
}
