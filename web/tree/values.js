import { Coalescer } from '../lib/coalescer.js';
import { sought } from '../state.js';
import { measure } from './measure.js';

/** @import { query, ViewerCalls } from '../engine/calls.js' */
/** @typedef {NonNullable<ViewerCalls['values']['result'][number]>} Value */
/** @typedef {NonNullable<ViewerCalls['previews']['result'][number]>} Preview */
/** @typedef {{node: number, last: number}} Nodes those that a value or a preview shows */

const MAX_KEPT = 8192;

/**
 * The values of the rows in view, or their previews. They come after the labels, since they may have far to come.
 * One that is cut short and holds a hit is read again, round the match.
 * @template {'values' | 'previews'} Call
 */
export class Values {
  #session;
  #call;
  #screen;
  #requests = new Coalescer(() => this.#next(), () => this.#screen.onBusy());
  /** @type {Map<number, {value: Value | Preview, query?: query.Spec}>} */
  #kept = new Map();
  #inherited = this.#kept;
  /** @type {Nodes[]} */
  #wanted = [];

  /**
   * @param {import('../state.js').Session} session
   * @param {Call} call
   * @param {object} screen
   * @param {() => void} screen.draw
   * @param {() => void} screen.onBusy
   * @param {(error: unknown, retry?: () => void) => void} screen.onError
   */
  constructor(session, call, screen) {
    this.#session = session;
    this.#call = call;
    this.#screen = screen;
  }

  /** Whether a request is under way. */
  get busy() {
    return this.#requests.busy;
  }

  /** @param {number} node */
  get(node) {
    const kept = this.#kept.get(node) ?? this.#inherited.get(node);
    return /** @type {ViewerCalls[Call]['result'][number] | undefined} */ (kept?.value);
  }

  /**
   * Shows what was read of a document's beginning until it has been read again: the last value may be cut short.
   * @param {Values<Call>} beginning
   */
  inherit(beginning) {
    this.#inherited = beginning.#kept;
  }

  /**
   * Fetches these, in place of those wanted before.
   * @param {Nodes[]} wanted
   */
  want(wanted) {
    this.#wanted = wanted;
    if (this.#kept.size > MAX_KEPT) {
      const inView = new Set(wanted.map(({ node }) => node));
      for (const node of this.#kept.keys()) if (!inView.has(node)) this.#kept.delete(node);
    }
    if (this.#missing().nodes.length > 0) this.#requests.request();
  }

  stop() {
    this.#requests.stop();
  }

  /** Returns the next request: for what needs no query, or else for what does. */
  #missing() {
    const search = sought.get();
    /** @type {number[][]} */
    const [plain, matched] = [[], []];
    for (const { node, last } of this.#wanted) {
      const kept = this.#kept.get(node);
      const cut = kept && (kept.query || kept.value.more);
      const query = cut && search?.hasHit(node, last) ? search.query : undefined;
      if (!kept || kept.query !== query) (query ? matched : plain).push(node);
    }
    return plain.length > 0 ? { nodes: plain } : { nodes: matched, query: search?.query };
  }

  async #next() {
    const request = this.#missing();
    if (request.nodes.length === 0) return;
    try {
      await this.#request(request);
      this.#requests.request();
    } catch (error) {
      this.#requests.drop();
      if (!this.#requests.stopped) this.#screen.onError(error, () => this.want(this.#wanted));
    }
  }

  /** @param {{nodes: number[], query?: query.Spec}} request */
  async #request({ nodes, query }) {
    const start = performance.now();
    // The engine leaves out what it had no time for, so that the rest can be shown meanwhile.
    /** @type {(Value | Preview | null)[]} */
    const values = await this.#session.call(/** @type {'values' | 'previews'} */ (this.#call), { nodes, query });
    if (this.#requests.stopped) return;
    values.forEach((value, i) => value && this.#kept.set(nodes[i], { value, query }));
    this.#screen.draw();
    measure(`copse:${this.#call}`, start);
    const damaged = values.find((value) => value?.error);
    if (damaged) this.#screen.onError((await this.#session.explainDamage()) ?? damaged.error);
  }
}
