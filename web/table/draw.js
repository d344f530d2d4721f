// How a header and a cell look, and how much room they want.

import { h } from '../ui/dom.js';
import { formatCount } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { documentText, visibleText } from '../ui/text.js';

/** @typedef {import('../engine/calls.js').table.Cell} Cell */

/**
 * @typedef {object} Heading
 * @property {string} name
 * @property {string} expr
 * @property {string} [style]
 * @property {number} width
 * @property {'ascending' | 'descending'} [sort]
 * @property {boolean} filtered
 * @property {boolean} profiled whether the side panel is about it
 */

// In pixels.
export const MIN_WIDTH = 64;
export const MAX_WIDTH = 1600;
const MAX_HEADER_FIT = 260;
const MAX_CELL_FIT = 340;
const CHARACTER = 7.85;
const PADDING = 18;
const HEADER_CONTROLS = 56;
const BADGE_CHARACTERS = 3;

/** @param {Heading} heading */
export function drawHeader({ name, expr, style, sort, filtered, profiled }) {
  /** @type {(part: string, title: string, ...content: Node[]) => HTMLElement} */
  const control = (part, title, ...content) => h('span', { 'data-part': part, title, 'aria-hidden': true }, content);
  const header = h(
    'div',
    { role: 'columnheader', 'aria-sort': sort, 'aria-description': filtered ? 'Filtered' : null },
    h('span', { class: `sheet-name syntax-${style ?? 'text'}`, title: `${visibleText(expr)}\nClick to sort, drag to move` }, documentText(name)),
    sort && icon(sort),
    control('profile', 'Filter and profile', icon('filter')),
    control('menu', 'Column menu', icon('down')),
    control('resize', 'Drag to resize, double-click to fit'),
  );
  header.classList.toggle('filtered', filtered);
  header.classList.toggle('profiled', profiled);
  return header;
}

/** @param {Cell | undefined} cell */
export function drawCell(cell) {
  if (!cell) return h('div', { role: 'gridcell', class: 'waiting' });
  const { count = 1 } = cell;
  return h(
    'div',
    { role: 'gridcell', class: cell.number && count <= 1 ? 'number' : null, title: textOf(cell).split('\n').map(visibleText).join('\n') || null },
    count > 1 && h('span', { class: 'sheet-count' }, `${formatCount(count)}×`),
    documentText(oneLine(cell)),
  );
}

/**
 * Returns the width that suits a column.
 * @param {string} name
 * @param {number} characters in its longest cell
 * @param {boolean} [whole] however wide that is
 */
export function fitWidth(name, characters, whole = false) {
  const header = Math.min(name.length * CHARACTER + PADDING + HEADER_CONTROLS, whole ? MAX_WIDTH : MAX_HEADER_FIT);
  return Math.ceil(Math.max(header, Math.min(characters * CHARACTER + PADDING, whole ? MAX_WIDTH : MAX_CELL_FIT)));
}

/**
 * Returns about how many characters wide a cell is.
 * @param {Cell} cell
 */
export function lengthOf(cell) {
  const text = oneLine(cell);
  const wide = text.match(/[\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0;
  return text.length + wide + ((cell.count ?? 1) > 1 ? String(cell.count).length + BADGE_CHARACTERS : 0);
}

/** @param {Cell} cell */
function textOf({ text, cut }) {
  return cut ? `${text}…` : text;
}

/** @param {Cell} cell */
function oneLine(cell) {
  return textOf(cell).trim().replace(/\s*\n\s*/g, (cell.count ?? 1) > 1 ? ' | ' : ' ');
}
