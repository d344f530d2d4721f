// A bar chart that is also a table: each row has its name and its figures in words.

import { h } from '../ui/dom.js';

/** @import { Child } from '../ui/dom.js' */

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {string} look the class that gives it a colour and a pattern
 */

/**
 * @typedef {object} Row
 * @property {Child | Child[]} label
 * @property {string[]} [figures] for the columns between the label and the bar
 * @property {[Series, number][]} [segments] in bits a node; left out until they are known
 * @property {boolean} [ours] stands out from the rest
 */

/**
 * Writes a number of bits a node. It may not be known yet.
 * @param {number | undefined} bits
 */
export function formatBits(bits) {
  return bits === undefined ? '…' : bits.toFixed(3);
}

/**
 * @param {string} label
 * @param {string[]} headings of the label, and of each of the figures
 * @param {Row[]} rows
 * @param {number} [scale] the bits of a full bar, for charts that are to be compared
 */
export function barChart(label, [heading, ...figureHeadings], rows, scale) {
  const totals = rows.map(({ segments }) => segments?.reduce((sum, [, bits]) => sum + bits, 0));
  const longest = scale ?? Math.max(...totals.map((total) => total ?? 0));
  const body = rows.map(({ label, figures = figureHeadings.map(() => '…'), segments = [], ours }, i) =>
    h(
      'tr',
      { class: ours ? 'statistics-ours' : null },
      h('th', { scope: 'row' }, label),
      figures.map((figure) => h('td', { class: 'number muted statistics-figure' }, figure)),
      h('td', { class: 'number' }, formatBits(totals[i])),
      h('td', { class: 'statistics-bar' }, bar(segments, longest)),
    ),
  );
  return h(
    'table',
    { class: 'table statistics-chart', 'aria-label': label },
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        h('th', { scope: 'col' }, heading),
        figureHeadings.map((text) => h('th', { scope: 'col', class: 'number statistics-figure' }, text)),
        h('th', { scope: 'col', colspan: 2 }, 'Bits a node'),
      ),
    ),
    h('tbody', {}, body),
  );
}

/**
 * @param {[Series, number][]} segments
 * @param {number} longest
 */
function bar(segments, longest) {
  const shown = segments.filter(([, bits]) => bits > 0);
  const describe = (/** @type {[Series, number]} */ [{ name }, bits]) => `${name}: ${formatBits(bits)}`;
  const pieces = shown.map((segment) => {
    const piece = h('span', { class: segment[0].look, title: describe(segment) });
    piece.style.width = `${(100 * segment[1]) / longest}%`;
    return piece;
  });
  return shown.length > 0 && h('div', { role: 'img', 'aria-label': shown.map(describe).join('; ') }, pieces);
}

/** @param {Series[]} series */
export function legend(series) {
  const items = series.map(({ name, look }) => h('li', {}, h('span', { class: look }), name));
  return h('ul', { class: 'statistics-legend', 'aria-label': 'Legend' }, items);
}
