// The rows of one table. Its columns are those of the rows seen so far, so they can grow as it scrolls.

import { h } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { VirtualList } from '../ui/list.js';
import { Loader } from '../ui/loader.js';
import { documentText, visibleText } from '../ui/text.js';

/** @import { Session } from '../engine/index.js' */
/** @typedef {import('../engine/calls.js').old.Cell} Cell */
/** @typedef {import('../engine/calls.js').old.Row} Row */

const MAX_COLUMNS = 100;
// In characters.
const MIN_WIDTH = 4;
const MAX_WIDTH = 42;
const PADDING = 3;

const HELP = 'Choose a row to go to its node.';
const NESTED = 'Columns that hold only nested elements are not exported.';
const PARTIAL = 'Some rows are too large to show whole, but are exported whole.';

export class Grid {
  /** @type {Map<string, {width: number, style: string}>} the columns by name, from left to right */
  #columns = new Map();
  #header = h('div', { class: 'sheet-row' });
  #notes = new Set([HELP]);
  #note = h('p', { class: 'muted' }, HELP);
  #count;
  /** @type {Loader<Row>} */
  #rows;
  #list;
  element;

  /**
   * @param {Session} session
   * @param {number} node the rows' parent
   * @param {{name: string, count: number}} kind
   * @param {object} listeners
   * @param {(node: number) => void} listeners.onChoose
   * @param {(error: unknown, retry: () => void) => void} listeners.onError
   */
  constructor(session, node, { name, count }, { onChoose, onError }) {
    this.#count = count;
    this.#rows = new Loader({
      count,
      fetch: (from, to) => session.call('tableRows', { nodes: { kind: 'children', node, title: name }, from, to }),
      onLoad: (rows) => this.#loaded(rows),
      onError,
    });
    this.#list = new VirtualList({
      label: `${visibleText(name)} elements`,
      header: this.#header,
      renderRow: (index) => this.#row(index),
      onRange: (from, to) => this.#rows.want(from, to),
      onActivate: (index) => {
        const row = this.#rows.get(index);
        if (row) onChoose(row.node);
      },
    });
    this.element = h('div', { class: 'sheet-grid' }, this.#list.element, this.#note);
    this.#drawHeader();
    this.#list.setCount(count);
  }

  /** @param {number} index */
  select(index) {
    this.#list.select(Math.max(0, Math.min(Math.trunc(index), this.#count - 1)));
  }

  focus() {
    this.#list.focus();
  }

  /** @param {Row[]} rows */
  #loaded(rows) {
    let partial = rows.some((row) => row.more);
    for (const cell of rows.flatMap((row) => row.cells)) {
      const width = this.#columns.get(cell.column)?.width;
      if (width === undefined && this.#columns.size === MAX_COLUMNS) partial = true;
      // Columns only ever widen, so they soon hold still.
      else this.#columns.set(cell.column, { width: Math.max(width ?? MIN_WIDTH, cell.column.length, widthOf(cell)), style: cell.style });
    }
    if (rows.some((row) => row.cells.some((cell) => cell.nested))) this.#notes.add(NESTED);
    if (partial) this.#notes.add(PARTIAL);
    this.#note.textContent = [...this.#notes].join(' ');
    this.#drawHeader();
    this.#list.refresh();
  }

  #drawHeader() {
    const columns = [...this.#columns];
    const widths = [Math.max(MIN_WIDTH, formatCount(this.#count).length), ...columns.map(([, { width }]) => width)];
    this.element.style.setProperty('--columns', widths.map((n) => `${Math.min(n, MAX_WIDTH) + PADDING}ch`).join(' '));
    this.#header.replaceChildren(
      h('div', { role: 'columnheader', class: 'number' }, 'Row'),
      ...columns.map(([name, { style }]) => h('div', { role: 'columnheader', class: `syntax-${style}` }, documentText(name))),
    );
  }

  /** @param {number} index */
  #row(index) {
    const cells = new Map(this.#rows.get(index)?.cells.map((cell) => [cell.column, cell]));
    return h(
      'div',
      { class: 'sheet-row' },
      h('div', { role: 'rowheader', class: 'number muted' }, formatCount(index + 1)),
      [...this.#columns.keys()].map((column) => drawCell(cells.get(column))),
    );
  }
}

/** @param {Cell | undefined} cell */
function drawCell(cell) {
  if (!cell) return h('div', { role: 'gridcell' });
  const lines = textOf(cell);
  return h(
    'div',
    { role: 'gridcell', title: lines.split('\n').map(visibleText).join('\n') || null },
    cell.count > 1 && h('span', { class: 'sheet-count' }, `${formatCount(cell.count)}×`),
    lines ? documentText(oneLine(cell)) : h('i', { class: 'muted' }, remark(cell)),
  );
}

/** @param {Cell} cell */
function textOf({ text, cut }) {
  return cut ? `${text}…` : text;
}

/** @param {Cell} cell */
function oneLine(cell) {
  return textOf(cell).trim().replace(/\s*\n\s*/g, cell.count > 1 ? ' | ' : ' ');
}

/**
 * Says what a cell without text holds.
 * @param {Cell} cell
 */
function remark({ nested }) {
  return nested ? plural(nested, 'node') : 'empty';
}

/** @param {Cell} cell */
function widthOf(cell) {
  return (oneLine(cell) || remark(cell)).length + (cell.count > 1 ? String(cell.count).length + PADDING : 0);
}
