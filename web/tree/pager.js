// Asks the engine for the rows in view.

import { Coalescer } from '../lib/coalescer.js';
import { lastMove, selected } from '../state.js';
import { toast } from '../ui/notices.js';
import { together } from '../ui/observable.js';
import { measure } from './measure.js';
import { options } from './options.js';
import { Position } from './position.js';

/** @import { rows } from '../engine/calls.js' */
/** @import { Aim, Shape } from './position.js' */
/** @typedef {rows.Row} Row */
/** @typedef {rows.Page} Page */

/**
 * @typedef {Omit<rows.Action, 'node' | 'verb'> & {node?: number, verb: rows.Verb | 'page'}} Action Its node is the
 *   selected one, unless given. "page" turns one page down, or up if `n` is negative.
 */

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
 * @typedef {object} Plan
 * @property {Pick<rows.Request, 'anchor' | 'action' | 'seek' | 'scroll'>} request
 * @property {(page: Page) => Aim} aim for the page that comes
 */

/**
 * Keeps one request under way at a time. Actions wait their turn, so quick keys act in order, and
 * scrolling is merged into one request, so the rows never trail the hand.
 *
 * The engine knows nothing of pixels. It sends rows enough to fill the screen at one line each, and
 * the pager finds its position among them once they are drawn, and again whenever they grow.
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
  /** @type {Aim} */
  #aim;
  /** Whether the aim is where the scrollbar was dragged to. */
  #dragged = false;
  /** @type {Position | undefined} */
  #position;
  #asked = { count: 0, pinned: 0 };

  /**
   * @param {import('../state.js').Session} session
   * @param {Place} place
   * @param {object} screen
   * @param {(height?: number) => Shape} screen.shape
   * @param {() => void} screen.draw
   * @param {() => import('./strip.js').Strip} screen.measure
   * @param {(node: number) => [number, number] | undefined} screen.partOf
   * @param {(position: Position, seeking: boolean) => void} screen.place
   * @param {() => void} screen.onBusy
   * @param {(error: unknown, retry: () => void) => void} screen.onError
   */
  constructor(session, place, screen) {
    this.#session = session;
    this.#place = place;
    this.#screen = screen;
    this.#aim = this.#staying();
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

  /** Follows a change in the screen's size, with the rows that were asked for if they are enough. */
  resize() {
    const { count, pinned } = this.#screen.shape();
    if (count > this.#asked.count || pinned > this.#asked.pinned) {
      this.refresh();
    } else {
      this.fit();
    }
  }

  /** Places the rows that are drawn, by the heights that they have now. */
  fit() {
    if (!this.page?.rows.length) return;
    const aim = this.#aim;
    const strip = this.#screen.measure();
    const part = aim.part && aim.show ? this.#screen.partOf(aim.show) : undefined;
    this.#position = new Position(strip, this.#screen.shape(), aim, part);
    Object.assign(this.#place, this.#position.first());
    this.#screen.place(this.#position, this.#dragged || this.#seek !== undefined);
  }

  /** Ignores any answer still to come, and leaves its action to the place's next pager. */
  stop() {
    this.#requests.stop();
  }

  async #next() {
    const [action] = this.#place.actions;
    const scroll = action ? { pixels: 0 } : this.#takeScroll();
    try {
      await this.#request(action ? this.#planAction(action) : this.#planScroll(scroll), action !== undefined);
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

  /** @returns {Aim} */
  #staying() {
    return { node: this.#place.anchor, y: -this.#place.offset };
  }

  /**
   * @param {{pixels: number, seek?: number}} scroll
   * @returns {Plan}
   */
  #planScroll({ pixels, seek }) {
    if (seek !== undefined) return { request: { anchor: 0, seek }, aim: () => ({ node: 0, y: 0, fraction: seek }) };
    if (pixels === 0 || !this.#position) {
      const anchor = this.page?.rows[0]?.node ?? this.#place.anchor;
      return { request: { anchor }, aim: (page) => (hasRow(page, this.#aim.node) ? this.#aim : { ...this.#aim, y: 0 }) };
    }
    return planMove(this.#position.moved(pixels));
  }

  /**
   * @param {Action} action
   * @returns {Plan}
   */
  #planAction(action) {
    const { verb, n = 0 } = action;
    const [position, node] = [this.#position, action.node ?? selected.get() ?? this.#place.anchor];
    if (verb === 'page') {
      const turned = this.page && position?.turned(n, this.page);
      if (!turned) return this.#planAction({ verb: n > 0 ? 'last' : 'first' });
      select(turned.node, 'step');
      return planMove(turned);
    }
    const pixels = verb === 'move' && n !== 0 && position?.stepWithin(node, n);
    if (pixels) return this.#planScroll({ pixels });

    const staying = this.#staying();
    /** @type {Plan['aim']} */
    const aim = (page) => {
      const still = hasRow(page, staying.node) ? staying : { node: 0, y: 0 };
      if (verb === 'reveal') return { ...(position?.shows(node) ? still : { node, y: this.#screen.shape().height / 3 }), show: node, part: true };
      if (verb === 'first' || verb === 'last') return { ...still, fraction: verb === 'last' ? 1 : 0 };
      return action.node === undefined || node === selected.get() ? { ...still, show: page.selected } : still;
    };
    return { request: { anchor: staying.node, action: { ...action, verb, node } }, aim };
  }

  /**
   * @param {Plan} plan
   * @param {boolean} acting whether it is for the place's first action
   */
  async #request({ request, aim }, acting) {
    const start = performance.now();
    // The first rows may come before the bars round them have settled, so they are enough for the whole window.
    const { count, pinned } = (this.#asked = this.#screen.shape(this.page ? undefined : innerHeight));
    const before = selected.get();
    const hideComments = !options.comments.get();
    const view = { count, pinned, hideComments, prose: options.prose.get(), clusters: options.clusters.get() };
    const page = await this.#session.call('rows', { expansion: this.#place.expansion, selected: before ?? -1, ...view, ...request });
    if (this.#requests.stopped) return;

    if (acting) this.#place.actions.shift();
    this.#place.expansion = page.expansion;
    this.page = page;
    this.#aim = aim(page);
    this.#dragged = request.seek !== undefined;
    // The selection may be ahead of a node that is revealed, and hidden until its own turn comes.
    const moved = page.selected !== (before ?? -1) && request.action?.verb !== 'reveal';
    if (moved && selected.get() === before) select(page.selected, 'step');
    if (hideComments && !page.hideComments) {
      options.comments.set(true);
      toast('Comments are shown again');
    }
    this.#screen.draw();
    measure('copse:rows', start);
    this.fit();
    measure('copse:placed', start);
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
 * @param {import('./position.js').Move} move
 * @returns {Plan}
 */
function planMove({ scroll, ...aim }) {
  return {
    request: { anchor: aim.node, scroll },
    // A jump past all the rows that were drawn takes those that it passes for one line each.
    aim: (page) => (hasRow(page, aim.node) ? aim : { node: 0, y: 0, fraction: scroll > 0 && page.aligned ? 1 : undefined }),
  };
}

/**
 * @param {Page} page
 * @param {number} node
 */
function hasRow({ rows }, node) {
  return rows.some((row) => row.node === node);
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
