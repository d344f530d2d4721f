// The page's end of a worker that runs one engine on at most one document.

import { WorkerLink } from '../workers/start.js';
import { compile } from '../workers/wasm.js';

/** @import { CallsOf, Engines, PageCalls, WorkerCalls } from './protocol.js' */
/** @import { Source } from './source.js' */

/**
 * @template {keyof Engines} [Name=keyof Engines]
 * @extends {WorkerLink<CallsOf<Name> & WorkerCalls>}
 */
export class Engine extends WorkerLink {
  /** @type {{source: Source, scans: boolean} | undefined} */
  #opened;
  /** Aborts when the worker ends, so that a cancelled job leaves no request behind for the next to wait on. */
  #signal;

  /** @param {Name} name */
  constructor(name) {
    /** @type {import('../workers/link.js').Handlers<PageCalls>} */
    const handlers = { read: (ranges) => this.#read(ranges) };
    const ended = new AbortController();
    super(new URL('./worker.js', import.meta.url), handlers, { module: compile(name), onClose: () => ended.abort() });
    this.#signal = ended.signal;
    this.name = name;
  }

  /**
   * Opens the engine's document. The worker ends if that fails.
   * @param {Source} source
   * @param {{scans: boolean}} use whether reading ahead is likely to pay
   */
  async open(source, { scans }) {
    this.#opened = { source, scans };
    try {
      await /** @type {Engine} */ (this).call('open', { file: source.file, text: source.text, scans });
    } catch (error) {
      this.close(error);
      throw error;
    }
  }

  /** @param {PageCalls['read']['params']} ranges */
  #read(ranges) {
    if (!this.#opened) throw new Error('No document is open.');
    return this.#opened.source.read(ranges, { ahead: this.#opened.scans, signal: this.#signal });
  }
}

/** @type {Engine<'viewer'> | undefined} */
let spare;

/** Starts a viewer that has no document yet, so that the next one to open need not wait for it. */
export function warmUp() {
  if (!spare || spare.closed) spare = new Engine('viewer');
  return spare;
}

/**
 * Returns an engine that has not been used.
 * @template {keyof Engines} Name
 * @param {Name} name
 * @returns {Engine<Name>}
 */
export function takeEngine(name) {
  if (name !== 'viewer' || !spare || spare.closed) return new Engine(name);
  const engine = /** @type {Engine<any>} */ (spare);
  spare = undefined;
  return engine;
}
