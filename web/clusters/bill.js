// The bill of bits: what the tree on show costs, written in each of several ways.

import { h } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { billOf, shown } from './engine.js';
import { records } from './settings.js';

/** @import { Observable } from '../ui/observable.js' */
/** @import { Bill } from './types.js' */

/** @param {Bill} bill */
export const inClusters = ({ t1, t2, t3, t4 }) => t1 + t2 + t3 + t4;

/** @type {{name: string, about: string, look: string, bits: (bill: Bill) => number, cut?: boolean}[]} */
const LINES = [
  { name: 'Pointers', about: 'A label, and links to the parent, first child and next sibling', look: 'series-indexes', bits: (b) => b.pointers },
  { name: 'Plain', about: '2 + ⌈log σ⌉ bits a node', look: 'series-indexes', bits: (b) => b.plain },
  { name: 'Older bound', about: 'H(T) + Hₖ(L)', look: 'series-labels', bits: (b) => b.older },
  { name: 'Mixed bound', about: 'The smaller of Hₖ(T|L) + Hₖ(L) and H(T) + Hₖ(L|T)', look: 'series-labels', bits: (b) => b.mixed },
  { name: 'In clusters', about: 'T1 to T4, without the indexes that make queries quick', look: 'series-shape', bits: inClusters, cut: true },
  { name: 'T1 cluster tree', about: 'Two parentheses a cluster', look: 'series-clusters', bits: (b) => b.t1, cut: true },
  { name: 'T2 names', about: 'The codewords of P', look: 'series-clusters', bits: (b) => b.t2, cut: true },
  { name: 'T3 ports', about: 'The degree sequences and their borders', look: 'series-clusters', bits: (b) => b.t3, cut: true },
  { name: 'T4 dictionary', about: 'Each distinct cluster once, at 3 + ⌈log σ⌉ bits a node', look: 'series-dictionary', bits: (b) => b.t4, cut: true },
  { name: 'As packed', about: 'What the blob holds, with its dictionary coded, and the indexes too', look: 'series-shape', bits: (b) => b.packed },
];

/**
 * @param {Observable<boolean>} cut whether the cutting is over. Until then its lines would give the result away.
 */
export function billOfBits(cut) {
  const heading = h('th', { scope: 'col', colspan: 2 }, 'The bill');
  const rows = LINES.map(({ name, about, look }) => {
    const [bar, each, all] = [h('span', { class: look }), h('td', { class: 'number' }), h('td', { class: 'number muted' })];
    return { bar, each, all, element: h('tr', {}, h('th', { scope: 'row', title: about }, name), h('td', { class: 'bill-bar' }, bar), each, all) };
  });
  const table = h(
    'table',
    { 'aria-label': 'The bill of bits' },
    h('thead', {}, h('tr', {}, heading, ['a node', 'bits'].map((text) => h('th', { scope: 'col', class: 'number muted' }, text)))),
    h('tbody', {}, rows.map(({ element }) => element)),
  );
  rows[rows.length - 1].element.hidden = true;
  const failure = h('p', { class: 'field-error', role: 'status' });

  /** @type {Bill | undefined} */
  let bill;
  const draw = () => {
    if (!bill) return;
    const { nodes } = bill;
    const partly = records.get() === null && nodes < (shown.get()?.scene.total ?? 0);
    heading.textContent = `Bill: ${partly ? 'first ' : ''}${plural(nodes, 'node')}`;
    // Pointers would dwarf the rest, so their bar runs off the end.
    const longest = 1.15 * Math.max(bill.plain, cut.get() ? inClusters(bill) : 0);
    for (const [i, line] of LINES.entries()) {
      const bits = line.cut && !cut.get() ? null : line.bits(bill);
      rows[i].element.hidden = line === LINES.at(-1) && bits === 0;
      rows[i].bar.style.width = `${Math.min(100, (100 * (bits ?? 0)) / longest)}%`;
      rows[i].bar.classList.toggle('beyond', (bits ?? 0) > longest);
      rows[i].each.textContent = bits === null ? '?' : (bits / nodes).toFixed(2);
      rows[i].all.textContent = bits === null ? '?' : formatCount(Math.round(bits));
    }
  };

  let asked = 0;
  const update = async () => {
    const request = shown.get()?.request;
    if (!request) return;
    const mine = ++asked;
    table.ariaBusy = 'true';
    const outcome = await billOf(request, records.get(), () => mine === asked).catch((/** @type {Error} */ error) => error);
    if (mine !== asked) return;
    failure.textContent = outcome instanceof Error ? `The bill is out of date. ${outcome.message}` : '';
    if (!(outcome instanceof Error)) bill = outcome;
    table.ariaBusy = 'false';
    draw();
  };
  for (const cause of [shown, records]) cause.subscribe(update);
  cut.subscribe(draw);
  return h('div', { class: 'bill' }, table, failure);
}
