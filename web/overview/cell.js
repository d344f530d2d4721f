// One rectangle of the icicle chart.

import { h } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { documentText, visibleText } from '../ui/text.js';
import { formatShare } from './share.js';

/** @typedef {import('../engine/calls.js').overview.Cell} Cell */

const LABEL_PX = 40;
const CHARACTER_PX = 7.8;
const COLOURS = 7;

/**
 * Names a cell in a few words: "book", "1,200 × book" or "1,200 × book + 35 others".
 * @param {Cell} cell
 */
export function nameOf({ name, siblings, named }) {
  if (siblings === 1) return name;
  const same = `${formatCount(named)} × ${name}`;
  return named === siblings ? same : `${same} + ${plural(siblings - named, 'other')}`;
}

/**
 * @param {Cell} cell
 * @param {number} node
 */
export function holds({ first, size }, node) {
  return first <= node && node < first + size;
}

/**
 * @param {Cell} cell
 * @param {Cell} top the cell that spans the chart
 * @param {number} width of the chart, in pixels
 */
export function drawCell(cell, top, width) {
  const share = cell.size / top.size;
  const nodes = plural(cell.size, 'node');
  const band = cell.siblings > 1;
  const place = band ? `, children ${formatCount(cell.rank + 1)} to ${formatCount(cell.rank + cell.siblings)}` : '';
  const label = `${visibleText(nameOf(cell))}, ${nodes}, ${formatShare(share)}${place}`;
  // A number that is cut short would mislead, so a narrow cell says less.
  const fits = (/** @type {string} */ text) => (text.length + 1) * CHARACTER_PX <= share * width;
  const name = fits(nameOf(cell)) ? nameOf(cell) : cell.name;
  const amounts = [name === nameOf(cell) ? nodes : `× ${formatCount(cell.named)}`, formatShare(share)];
  const button = h(
    'button',
    { type: 'button', class: band ? 'icicle-cell band' : 'icicle-cell', tabindex: -1, title: label },
    share * width >= LABEL_PX && [
      h('span', { class: 'mono truncate', 'aria-hidden': true }, documentText(name)),
      h('span', { class: 'truncate', 'aria-hidden': true }, amounts.find(fits)),
    ],
    h('span', { class: 'visually-hidden' }, label),
  );
  button.style.left = `${(100 * (cell.first - top.first)) / top.size}%`;
  button.style.width = `${100 * share}%`;
  button.style.setProperty('--colour', colourOf(cell.name));
  return button;
}

/**
 * Adds to a cell a word that tells it from its namesakes.
 * @param {HTMLElement} button
 * @param {string} hint
 */
export function addHint(button, hint) {
  button.querySelector('.mono')?.append(' ', h('b', {}, documentText(hint)));
  button.title += `: ${visibleText(hint)}`;
  button.querySelector('.visually-hidden')?.replaceChildren(button.title);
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
