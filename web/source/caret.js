// The caret and the selected text. Rows come and go, so both are kept as points in the document, and the
// browser's own selection only paints the part that is drawn.

import { h } from '../ui/dom.js';
import { setActiveRow } from '../ui/list.js';
import { compare } from './row.js';

/** @import { source } from '../engine/calls.js' */
/** @import { Strip } from './strip.js' */

/** @type {source.Point} */
export const START = { place: { block: 0, segment: 0 }, unit: 0 };

/** @type {source.Point} It is after every row, wherever the last may be. */
const END = { place: { block: Infinity, segment: 0 }, unit: 0 };

export class Caret {
  #strip;
  #onDraw;
  #bar = h('div', { class: 'source-caret', hidden: true });
  /** The other end of the selection. */
  #anchor = START;
  #all = false;
  /** Whether the browser's selection is ours, and not one that a finger has made. */
  #painted = false;

  /** @type {source.Point | undefined} */
  point;

  /**
   * @param {Strip} strip
   * @param {() => void} onDraw
   */
  constructor(strip, onDraw) {
    this.#strip = strip;
    this.#onDraw = onDraw;
    strip.list.append(this.#bar);
  }

  /**
   * @param {source.Point | undefined} point
   * @param {boolean} [extend] the selection to there
   */
  moveTo(point, extend = false) {
    if (!extend || !this.point) this.#anchor = point ?? START;
    this.point = point;
    this.#all = false;
    this.draw();
  }

  selectAll() {
    this.#all = true;
    this.draw();
  }

  /** Returns the selection, if there is one. It has no `to` if it runs to the end. */
  selection() {
    if (this.#all) return { from: START };
    if (!this.point || compare(this.#anchor, this.point) === 0) return undefined;
    const [from, to] = [this.#anchor, this.point].sort(compare);
    return { from, to };
  }

  draw() {
    const { rows, list, viewport } = this.#strip;
    const row = this.point && this.#strip.find(this.point.place);
    for (const other of rows) other.element.ariaSelected = String(other === row);
    setActiveRow(viewport, row?.element);
    this.#bar.hidden = !row;
    if (row && this.point) {
      const [rect, origin] = [row.rectAt(this.point.unit), list.getBoundingClientRect()];
      this.#bar.style.translate = `${rect.x - origin.x}px ${rect.y + Math.min(rect.height, 20) / 2 - origin.y}px`;
    }
    // The browser has one selection, and a field that has the focus needs it.
    if (document.activeElement === viewport) this.#paintSelection();
    this.#onDraw();
  }

  #paintSelection() {
    const selection = this.selection();
    if (selection && this.#strip.rows.length > 0) {
      getSelection()?.setBaseAndExtent(...this.#domPoint(selection.from), ...this.#domPoint(selection.to ?? END));
    } else if (this.#painted) {
      getSelection()?.removeAllRanges();
    }
    this.#painted = selection !== undefined;
  }

  /**
   * Returns the point in the DOM that is nearest to one in the document.
   * @param {source.Point} point
   */
  #domPoint(point) {
    const { rows } = this.#strip;
    const row = rows.findLast((row) => compare(row, { place: point.place }) <= 0);
    return row ? row.domPoint(compare(row, { place: point.place }) === 0 ? point.unit : Infinity) : rows[0].domPoint(0);
  }
}
