// One row of the text, and the way between its characters and the screen.

import { h } from '../ui/dom.js';
import { documentText } from '../ui/text.js';

/** @import { source } from '../engine/calls.js' */

/**
 * Orders two places, or two points.
 * @param {{place: source.Place, unit?: number}} a
 * @param {{place: source.Place, unit?: number}} b
 */
export function compare(a, b) {
  return a.place.block - b.place.block || a.place.segment - b.place.segment || (a.unit ?? 0) - (b.unit ?? 0) || 0;
}

export class RowView {
  /** @type {{node: Node, start: number}[] | undefined} what holds each run of characters */
  #runs;

  /** @param {source.Row} row */
  constructor(row) {
    this.row = row;
    this.place = row.place;
    this.text = '';
    this.pieces = row.pieces.map((piece) => {
      const element = documentText(piece.text, { multiline: true });
      if (piece.style) element.className = `syntax-${piece.style}`;
      const unit = this.text.length;
      this.text += piece.text;
      return { ...piece, element, unit };
    });
    this.body = h('div', { class: 'source-text' }, this.pieces.map(({ element }) => element));
    if (row.indent) this.body.style.marginLeft = `min(${row.indent}ch, 40%)`;
    this.element = h('div', { class: 'source-row', role: 'option', 'aria-selected': false, id: `source-${row.place.block}-${row.place.segment}` }, this.body);
    this.element.classList.toggle('source-heading', row.pieces[0]?.style === 'file');
    if (!this.text.trim()) this.element.ariaLabel = row.line ? `${row.line}, blank` : 'Blank';
  }

  get top() {
    return this.element.offsetTop;
  }

  get bottom() {
    return this.top + this.element.offsetHeight;
  }

  /**
   * Shows the row's line, unless the row before it has.
   * @param {RowView | undefined} before
   */
  number(before) {
    const { line } = this.row;
    this.element.dataset.line = line && (line !== before?.row.line || this.row.file !== before.row.file) ? String(line) : '';
  }

  /** @param {number | null} node */
  mark(node) {
    for (const piece of this.pieces) piece.element.classList.toggle('source-node', piece.node === node && !piece.layout);
  }

  /** Returns the unit at which the row's first node begins, or else at which its text does. */
  home() {
    return (this.pieces.find(({ begins }) => begins) ?? this.pieces.find(({ layout }) => !layout))?.unit ?? 0;
  }

  /**
   * Returns the node of the character at a unit. Layout stands for its neighbour.
   * @param {number} unit
   */
  nodeAt(unit) {
    const inked = this.pieces.filter(({ layout }) => !layout);
    return (inked.findLast((piece) => piece.unit <= unit) ?? inked[0] ?? this.pieces[0])?.node;
  }

  /**
   * Returns the point in the DOM that is before a unit.
   * @param {number} unit
   * @returns {[Node, number]}
   */
  domPoint(unit) {
    const run = (this.#runs ??= this.#findRuns()).findLast(({ start }) => start <= unit);
    if (!run) return [this.body, 0];
    return [run.node, Math.min(unit - run.start, run.node instanceof Text ? run.node.length : 1)];
  }

  /**
   * Returns where on the screen the character at a unit is. Past the last, it has no width.
   * @param {number} unit
   */
  rectAt(unit) {
    const last = Math.min(unit, this.text.length - 1);
    const range = new Range();
    const [node, offset] = this.domPoint(Math.max(last, 0));
    range.setStart(node, offset);
    if (last >= 0) range.setEnd(node, offset + 1);
    const rect = [...range.getClientRects()].at(-1);
    if (rect) return unit > last ? new DOMRect(rect.right, rect.y, 0, rect.height) : rect;
    const { x, y, height } = this.body.getBoundingClientRect();
    return new DOMRect(x, y, 0, height);
  }

  /**
   * Returns the unit that is nearest to a point of the screen.
   * @param {number} x
   * @param {number} y
   */
  unitAt(x, y) {
    const half = parseFloat(getComputedStyle(this.body).lineHeight) / 2;
    let [low, high] = [0, this.text.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const rect = this.rectAt(middle);
      const below = y - (rect.y + rect.height / 2);
      if (below > half || (below >= -half && x > rect.x + rect.width / 2)) low = middle + 1;
      else high = middle;
    }
    return this.whole(low, +1);
  }

  /**
   * Moves a unit out of the middle of a surrogate pair.
   * @param {number} unit
   * @param {number} direction
   */
  whole(unit, direction) {
    return /[\udc00-\udfff]/.test(this.text[unit] ?? '') ? unit + direction : unit;
  }

  /** An invisible character is one unit, however it is spelled out. */
  #findRuns() {
    let start = 0;
    return this.pieces
      .flatMap(({ element }) => [...element.childNodes])
      .map((node) => {
        const run = { node, start };
        start += node instanceof Text ? node.length : 1;
        return run;
      })
      .filter(({ node }) => !(node instanceof Text) || node.length > 0);
  }
}
