// Chooses the words that fit in a cell of the chart. Nothing here touches the page.

import { formatCount, plural } from '../ui/format.js';
import { formatShare } from './share.js';

/** @typedef {import('../engine/calls.js').overview.Cell} Cell */
/** @typedef {{kind: 'name' | 'hint' | 'amount', text: string}} Line */

/** What a line of a label takes across, and so the least that a cell with a label measures. */
export const LINE_PX = 16;
const CHARACTER_PX = 7.3;
const PADDING_PX = 8;
/** Fewer characters than this say nothing of a word that is cut. */
const LEAST_CUT = 6;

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
 * Returns the lines of a cell's label. They run down the cell if that lets more of them be read.
 * @param {Cell} cell
 * @param {object} about
 * @param {number} about.share of the chart
 * @param {string} [about.hint] a word of the cell's own, such as its id
 * @param {boolean} [about.namesake] another cell has its name, so the hint matters more
 * @param {{width: number, height: number}} box in pixels
 * @returns {{upright: boolean, lines: Line[]}}
 */
export function labelOf(cell, { share, hint, namesake }, { width, height }) {
  const characters = (/** @type {number} */ pixels) => Math.floor((pixels - PADDING_PX) / CHARACTER_PX);
  const chief = (namesake && hint) || cell.name;
  const upright = height > width && characters(width) < chief.length;
  const room = characters(upright ? height : width);
  // A number that is cut short would mislead.
  const fitting = (/** @type {string[]} */ ...texts) => texts.find(({ length }) => length <= room);

  const counted = cell.siblings > 1 && fitting(nameOf(cell), nameOf({ ...cell, siblings: cell.named }));
  const amount = counted || cell.siblings === 1 ? plural(cell.size, 'node') : `× ${formatCount(cell.named)}`;
  /** @type {Line[]} */
  const lines = [
    { kind: 'name', text: counted || shorten(cell.name, room) },
    { kind: 'hint', text: shorten(hint ?? '', room) },
    { kind: 'amount', text: fitting(amount, formatShare(share)) ?? '' },
  ];
  const ranked = chief === cell.name ? lines : [lines[1], lines[0], lines[2]];
  const kept = ranked.filter(({ text }) => text).slice(0, Math.floor((upright ? width : height) / LINE_PX));
  return { upright, lines: lines.filter((line) => kept.includes(line)) };
}

/**
 * Keeps the last words of a name, since its prefix is what it shares with others, or else the start of its last word. It may leave nothing.
 * @param {string} text
 * @param {number} room in characters
 */
function shorten(text, room) {
  if (text.length <= room) return text;
  const words = /[\s:_./-](\p{L}.{2,})$/u.exec(text.slice(-Math.max(1, room)))?.[1];
  if (words) return `…${words}`;
  const word = /[\s:_./-](\p{L}{4,})$/u.exec(text)?.[1] ?? text;
  if (word.length <= room) return word;
  return room >= LEAST_CUT ? `${word.slice(0, room - 1)}…` : '';
}
