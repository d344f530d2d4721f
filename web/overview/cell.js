// One rectangle of the icicle chart.

import { h } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { documentText, visibleText } from '../ui/text.js';
import { labelOf, nameOf } from './label.js';
import { formatShare } from './share.js';

/** @typedef {import('../engine/calls.js').overview.Cell} Cell */

const COLOURS = 7;

/**
 * @param {Cell} cell
 * @param {number} node
 */
export function holds({ first, size }, node) {
  return first <= node && node < first + size;
}

export class CellView {
  /** A word of the cell's own, such as its id. @type {string | undefined} */
  hint;
  /** Whether another cell of its level has the same name. */
  namesake = false;

  /**
   * @param {Cell} cell
   * @param {Cell} top the cell that spans the chart
   */
  constructor(cell, top) {
    this.cell = cell;
    this.share = cell.size / top.size;
    this.button = h('button', { type: 'button', class: cell.siblings > 1 ? 'icicle-cell band' : 'icicle-cell', tabindex: -1 });
    this.button.style.marginLeft = `${(100 * (cell.first - top.first)) / top.size}%`;
    this.button.style.width = `${100 * this.share}%`;
    this.button.style.setProperty('--colour', colourOf(cell.name));
  }

  /** @param {{width: number, height: number}} box the cell's size in pixels */
  label(box) {
    const { cell, button, share, hint } = this;
    const place = cell.siblings > 1 ? `, children ${formatCount(cell.rank + 1)} to ${formatCount(cell.rank + cell.siblings)}` : '';
    button.title = visibleText(`${nameOf(cell)}, ${plural(cell.size, 'node')}, ${formatShare(share)}${place}${hint ? `: ${hint}` : ''}`);
    const { upright, lines } = labelOf(cell, this, box);
    const words = lines.map(({ kind, text }) => h('span', { class: `icicle-${kind} truncate` }, documentText(text)));
    button.replaceChildren(
      h('span', { class: upright ? 'icicle-label upright' : 'icicle-label', 'aria-hidden': true }, words),
      h('span', { class: 'visually-hidden' }, button.title),
    );
  }
}

/**
 * Gives a name the same colour at every zoom.
 * @param {string} name
 */
function colourOf(name) {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = (hash * 31 + name.charCodeAt(i)) % 65521;
  return `var(--cat-${(hash % COLOURS) + 1})`;
}
