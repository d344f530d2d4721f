// Where the screen is among rows whose heights are known only once they are drawn.

import { nearestShowing } from './strip.js';

/** @import { Page } from './pager.js' */
/** @import { Strip } from './strip.js' */

/**
 * @typedef {object} Shape
 * @property {number} height of the screen
 * @property {number} rowHeight of a row of one line, which is the least
 * @property {number} count how many such rows fill it
 * @property {number} pinned how many ancestors may be pinned
 */

/**
 * @typedef {object} Aim What must hold however the rows grow as their values arrive.
 * @property {number} node the row that keeps its place
 * @property {number} y that place, from the top of the screen
 * @property {number} [fraction] instead, the point this far down the page lies as far down the screen
 * @property {number} [show] a node whose row is in view, whatever the others say
 * @property {boolean} [part] and in that row, the node's own part or its match
 */

/** @typedef {Aim & {scroll: number}} Move An aim, with the rows from its node to the first that can be needed. */

// An arrow key moves this many lines through a row that is taller than the screen.
const ARROW_LINES = 3;

/** A screen's place on a strip of rows. */
export class Position {
  #shape;

  /**
   * @param {Strip} strip
   * @param {Shape} shape
   * @param {Aim} aim
   * @param {[number, number]} [part] where the part that the aim asks for lies in its row
   */
  constructor(strip, shape, aim, part) {
    this.strip = strip;
    this.#shape = shape;
    const { height, count } = shape;
    let top =
      aim.fraction === undefined
        ? strip.top(Math.max(0, strip.indexOf(aim.node))) - aim.y
        : strip.yBelow(aim.fraction * Math.min(count, strip.rows.length)) - aim.fraction * height;
    const shown = strip.indexOf(aim.show ?? -1);
    if (shown >= 0) {
      const [from, to] = [strip.top(shown) - this.#covered(shown), strip.bottom(shown)];
      top = nearestShowing(top, height, [from, to]);
      if (part) top = nearestShowing(top, height, [from + part[0], Math.min(to, strip.top(shown) + part[1])]);
    }
    /** The y of the screen's top edge. */
    this.top = Math.max(0, Math.min(top, strip.height - height));
  }

  /** Returns the first row in view, and how many of its pixels are scrolled out. */
  first() {
    const i = this.strip.indexAt(this.top);
    return { anchor: this.strip.rows[i].node, offset: this.top - this.strip.top(i) };
  }

  /**
   * Reports whether any of the row that shows a node is in view.
   * @param {number} node
   */
  shows(node) {
    const i = this.strip.indexOf(node);
    return i >= 0 && this.strip.bottom(i) > this.top && this.strip.top(i) < this.top + this.#shape.height;
  }

  /**
   * Returns the scrollbar's extent in pixels, and the place of its thumb. That goes by
   * rows, since the heights of those off the page are unknown.
   * @param {Page} page
   */
  scrollbar({ before, after }) {
    const { height, rowHeight } = this.#shape;
    const above = before + this.strip.rowsAbove(this.top);
    const below = after + this.strip.rows.length - this.strip.rowsAbove(this.top + height);
    return { extent: (before + after) * rowHeight + this.strip.height, fraction: above && above / (above + below) };
  }

  /**
   * Returns the aim of a scroll. It holds on to a row that is in view both before and
   * after, so the move is exact whatever the heights of the rows that come in.
   * @param {number} pixels
   * @param {number} [i] the index of that row
   * @returns {Move}
   */
  moved(pixels, i = this.strip.indexAt(this.top + Math.max(0, pixels))) {
    const { strip, top } = this;
    const y = strip.top(i) - top - pixels;
    const beyond = top + pixels - strip.height;
    const { rowHeight } = this.#shape;
    const scroll = beyond >= 0 ? 1 + Math.floor(beyond / rowHeight) : Math.min(0, Math.floor(-y / rowHeight));
    return { node: strip.rows[i].node, y, scroll };
  }

  /**
   * Returns how far an arrow key scrolls through a row that is taller than the screen, or 0 if it leaves the row.
   * @param {number} node
   * @param {number} direction
   */
  stepWithin(node, direction) {
    if (!this.shows(node)) return 0;
    const { height, rowHeight } = this.#shape;
    const i = this.strip.indexOf(node);
    const [from, to] = [this.strip.top(i) - this.#covered(i), this.strip.bottom(i)];
    const left = direction > 0 ? to - height - this.top : this.top - from;
    return to - from > height && left >= 1 ? direction * Math.min(left, ARROW_LINES * rowHeight) : 0;
  }

  /**
   * Turns a page: the row at the edge of the screen goes to the other edge, so that nothing is skipped.
   * @param {number} direction
   * @param {Page} page
   * @returns {Move | undefined} which holds on to that row; nothing at that end of the document
   */
  turned(direction, { before, after, ancestors = [] }) {
    const { strip, top } = this;
    const { height, rowHeight } = this.#shape;
    if (direction > 0 ? after === 0 && top + height >= strip.height : before === 0 && top === 0) return undefined;
    const pins = strip.pinnedAt(ancestors, top, this.#shape).length * rowHeight;
    const i = strip.indexAt(direction > 0 ? top + height - 1 : top + pins);
    const whole = direction > 0 ? strip.top(i) - this.#covered(i) - top : top + height - strip.bottom(i);
    const most = Math.max(rowHeight, height - Math.max(pins, this.#covered(i)) - rowHeight);
    return this.moved(direction * (whole >= height / 2 ? whole : most), i);
  }

  /**
   * Returns how many pixels the ancestors of a row cover when it is the first in view.
   * @param {number} index
   */
  #covered(index) {
    return Math.min(this.strip.rows[index].depth - 1, this.#shape.pinned) * this.#shape.rowHeight;
  }
}
