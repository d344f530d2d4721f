import { Coalescer } from '../lib/coalescer.js';
import { measure } from './measure.js';

/** @typedef {NonNullable<import('../engine/calls.js').ViewerCalls['values']['result'][number]>} Value */

const MAX_KEPT = 8192;

/** The values of the rows in view. They come after the labels, since they may have far to come. */
export class Values {
  #session;
  #screen;
  #requests = new Coalescer(() => this.#next(), () => this.#screen.onBusy());
  /** @type {Map<number, Value>} */
  #kept = new Map();
  /** @type {Map<number, Value>} */
  #inherited = new Map();
  /** @type {number[]} */
  #wanted = [];

  /**
   * @param {import('../state.js').Session} session
   * @param {object} screen
   * @param {() => void} screen.draw
   * @param {() => void} screen.onBusy
   * @param {(error: unknown, retry?: () => void) => void} screen.onError
   */
  constructor(session, screen) {
    this.#session = session;
    this.#screen = screen;
  }

  /** Whether a request is under way. */
  get busy() {
    return this.#requests.busy;
  }

  /** @param {number} node */
  get(node) {
    return this.#kept.get(node) ?? this.#inherited.get(node);
  }

  /**
   * Shows a preview's values until they have been read again: its last one may be cut short.
   * @param {Values} preview
   */
  inherit(preview) {
    this.#inherited = preview.#kept;
  }

  /**
   * Fetches these values, in place of those wanted before.
   * @param {number[]} nodes
   */
  want(nodes) {
    this.#wanted = nodes;
    if (this.#kept.size > MAX_KEPT) {
      const inView = new Set(nodes);
      this.#kept = new Map([...this.#kept].filter(([node]) => inView.has(node)));
    }
    if (this.#missing().length > 0) this.#requests.request();
  }

  stop() {
    this.#requests.stop();
  }

  #missing() {
    return this.#wanted.filter((node) => !this.#kept.has(node));
  }

  async #next() {
    const nodes = this.#missing();
    if (nodes.length === 0) return;
    try {
      await this.#request(nodes);
      this.#requests.request();
    } catch (error) {
      this.#requests.drop();
      if (!this.#requests.stopped) this.#screen.onError(error, () => this.want(this.#wanted));
    }
  }

  /** @param {number[]} nodes */
  async #request(nodes) {
    const start = performance.now();
    // The engine leaves out what it had no time for, so that a request for rows never waits long.
    const values = await this.#session.call('values', { nodes });
    if (this.#requests.stopped) return;
    values.forEach((value, i) => value && this.#kept.set(nodes[i], value));
    this.#screen.draw();
    measure('copse:values', start);
    const damaged = values.find((value) => value?.error);
    if (damaged) this.#screen.onError((await this.#session.explainDamage()) ?? damaged.error);
  }
}
