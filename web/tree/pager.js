// Asks the engine for the rows in view.

import { Coalescer } from '../lib/coalescer.js';
import { lastMove, selected } from '../state.js';
import { together } from '../ui/observable.js';
import { measure } from './measure.js';

/** @import { rows } from '../engine/calls.js' */
/** @typedef {rows.Row} Row */
/** @typedef {rows.Page} Page */
/** @typedef {Omit<rows.Action, 'node'> & {node?: number}} Action its node is the selected one, unless given */

/**
 * @typedef {object} Place Where the user is in a document. It outlives sessions, and so previews and workers.
 * @property {number} anchor the node of the first row in view
 * @property {number} offset the pixels of that row that are scrolled out
 * @property {string} expansion
 * @property {Action[]} actions those not yet answered
 */

/** @typedef {Omit<Place, 'actions'>} SavedPlace A place as JSON can hold it. */

/**
 * Returns the top of a document, or a place that was saved. The engine passes over nodes that the document lacks.
 * @param {SavedPlace} [saved]
 * @returns {Place}
 */
export function newPlace(saved) {
  return { anchor: 0, offset: 0, expansion: '', ...saved, actions: [] };
}

/**
 * @param {Place} place
 * @returns {SavedPlace}
 */
export function savedPlace({ anchor, offset, expansion }) {
  return { anchor, offset, expansion };
}

/**
 * Keeps one request under way at a time. Actions wait their turn, so quick keys act in order, and
 * scrolling is merged into one request, so the rows never trail the hand.
 */
export class Pager {
  /** @type {Page | undefined} */
  page;

  #session;
  #place;
  #screen;
  #requests = new Coalescer(() => this.#next(), () => this.#screen.onBusy());
  #pixels = 0;
  /** @type {number | undefined} */
  #seek;

  /**
   * @param {import('../state.js').Session} session
   * @param {Place} place
   * @param {object} screen
   * @param {() => {height: number, rowHeight: number, clusters: boolean}} screen.shape
   * @param {(seeking: boolean) => void} screen.draw
   * @param {() => void} screen.onBusy
   * @param {(error: unknown, retry: () => void) => void} screen.onError
   */
  constructor(session, place, screen) {
    this.#session = session;
    this.#place = place;
    this.#screen = screen;
  }

  /** @param {number} pixels */
  move(pixels) {
    this.#pixels += pixels;
    this.refresh();
  }

  /** @param {number} fraction */
  seek(fraction) {
    this.#seek = fraction;
    this.#pixels = 0;
    this.refresh();
  }

  /** @param {Action} action */
  act(action) {
    this.#place.actions.push(action);
    this.refresh();
  }

  /** Whether a request is under way. */
  get busy() {
    return this.#requests.busy;
  }

  refresh() {
    const wasBusy = this.busy;
    this.#requests.request();
    if (!wasBusy) this.#screen.onBusy();
  }

  /** Ignores any answer still to come, and leaves its action to the place's next pager. */
  stop() {
    this.#requests.stop();
  }

  async #next() {
    const [action] = this.#place.actions;
    const scroll = action ? { pixels: 0 } : this.#takeScroll();
    try {
      await this.#request(action, scroll);
      if (this.#place.actions.length > 0 || this.#pixels !== 0 || this.#seek !== undefined) this.#requests.request();
    } catch (error) {
      this.#requests.drop();
      if (!this.#requests.stopped) this.#fail(error, action, scroll);
    }
  }

  #takeScroll() {
    const scroll = { pixels: this.#pixels, seek: this.#seek };
    this.#pixels = 0;
    this.#seek = undefined;
    return scroll;
  }

  /**
   * @param {Action | undefined} action
   * @param {{pixels: number, seek?: number}} scroll
   */
  async #request(action, { pixels, seek }) {
    const start = performance.now();
    const place = this.#place;
    const { height, rowHeight, clusters } = this.#screen.shape();
    const top = (seek === undefined ? place.offset : 0) + pixels;
    const scroll = Math.floor(top / rowHeight);
    const before = selected.get();
    const page = await this.#session.call('rows', {
      expansion: place.expansion,
      anchor: place.anchor,
      selected: before ?? -1,
      count: Math.max(1, Math.floor(height / rowHeight)),
      action: action && { node: before ?? place.anchor, ...action },
      seek,
      scroll,
      clusters,
    });
    if (this.#requests.stopped) return;

    if (action) place.actions.shift();
    const slack = Math.max(0, page.rows.length * rowHeight - height);
    place.offset = page.aligned ? 0 : Math.min(top - scroll * rowHeight, slack);
    place.anchor = page.rows[0]?.node ?? 0;
    place.expansion = page.expansion;
    this.page = page;
    if (page.selected !== (before ?? -1) && selected.get() === before) select(page.selected, 'step');
    this.#screen.draw(seek !== undefined || this.#seek !== undefined);
    measure('copse:rows', start);
  }

  /**
   * Drops what was waiting, since it was meant for rows that never came, and offers the request again.
   * @param {unknown} error
   * @param {Action | undefined} action
   * @param {{pixels: number, seek?: number}} scroll
   */
  #fail(error, action, { pixels, seek }) {
    const latest = this.#takeScroll().seek ?? seek;
    this.#place.actions.length = 0;
    this.#screen.onError(error, () => {
      if (action) this.act(action);
      else if (latest !== undefined) this.seek(latest);
      else this.move(pixels);
    });
  }
}

/**
 * @param {number} node
 * @param {'step' | 'pick'} kind
 */
export function select(node, kind) {
  together(() => {
    lastMove.set({ node, kind });
    selected.set(node);
  });
}
