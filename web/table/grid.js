// Draws a table of any size: only the rows and columns in view exist. It knows nothing of where cells come from.

import { h } from '../ui/dom.js';
import { formatCount } from '../ui/format.js';
import { setActiveRow, VirtualList } from '../ui/list.js';
import { follow } from '../ui/scroller.js';
import { keyName } from '../ui/shortcuts.js';
import { drawCell, drawHeader, MAX_WIDTH, MIN_WIDTH } from './draw.js';
import { HEADER, Selection } from './selection.js';
import { Tracks } from './tracks.js';

/** @import { Anchor } from '../ui/popup.js' */
/** @import { Cell, Heading } from './draw.js' */
/** @import { Place } from './selection.js' */

/**
 * @typedef {object} GridOwner Columns are given by their place among those on show.
 * @property {(place: Place) => Cell | undefined} cellAt is undefined until the cell has loaded
 * @property {(rows: {from: number, to: number}, columns: {from: number, to: number}) => void} onRange
 * @property {() => void} onSelect
 * @property {(row: number) => void} onOpen
 * @property {() => void} onCopy
 * @property {(place: Place, anchor: Anchor) => void} onMenu
 * @property {(column: number, add: boolean) => void} onSort
 * @property {(column: number) => void} onProfile
 * @property {(column: number, width: number | undefined) => void} onResize without a width, the column is to fit its cells
 * @property {(column: number, to: number) => void} onReorder
 */

// Columns this near the view are drawn too, so that scrolling sideways seldom draws.
const OVERSCAN_PX = 300;
const RESIZE_STEP_PX = 24;
const DRAG_START_PX = 6;
const DIGIT_PX = 8;

export class Grid {
  #owner;
  /** @type {Heading[]} */
  #headings = [];
  #tracks = new Tracks([]);
  #count = 0;
  #rows = { from: 0, to: 0 };
  #columns = { from: 0, to: 0 };
  /** The width of the row numbers, which stay put. */
  #gutter = 0;
  #header = h('div', { class: 'sheet-row' });
  #dropMark = h('div', { class: 'sheet-drop', hidden: true });
  #dragged = false;
  #list;

  selection = new Selection();
  element;

  /** @param {GridOwner} owner */
  constructor(owner) {
    this.#owner = owner;
    this.#list = new VirtualList({
      label: 'Rows',
      passive: true,
      header: this.#header,
      renderRow: (index) => this.#drawRow(index),
      onRange: (from, to) => {
        this.#rows = { from, to };
        this.#markSelection();
        owner.onRange(this.#rows, this.#columns);
      },
    });
    this.element = this.#list.element;
    this.element.classList.add('sheet');
    this.element.append(this.#dropMark);
    const { viewport } = this.#list;
    viewport.ariaMultiSelectable = 'true';
    viewport.addEventListener('scroll', () => this.#scrolled());
    viewport.addEventListener('keydown', (event) => this.#pressed(event));
    viewport.addEventListener('pointerdown', (event) => this.#pointed(event));
    viewport.addEventListener('click', (event) => this.#clicked(event));
    viewport.addEventListener('dblclick', (event) => this.#doubleClicked(event));
    viewport.addEventListener('contextmenu', (event) => this.#askedForMenu(event));
    new ResizeObserver(() => requestAnimationFrame(() => this.#scrolled())).observe(viewport);
  }

  /**
   * @param {Heading[]} headings
   * @param {number} count the rows
   * @param {boolean} busy whether other rows are to come in their place
   */
  show(headings, count, busy) {
    this.#list.viewport.ariaBusy = String(busy);
    this.#headings = headings;
    this.#count = count;
    this.#gutter = Math.max(3, formatCount(count).length) * DIGIT_PX + 20;
    this.#tracks = new Tracks(headings.map(({ width }) => width));
    this.selection.resize(count, headings.length);
    this.element.style.setProperty('--gutter', `${this.#gutter}px`);
    this.element.style.setProperty('--width', `${this.#gutter + this.#tracks.total}px`);
    this.#list.viewport.ariaColCount = String(headings.length + 1);
    this.#columns = this.#columnsInView(OVERSCAN_PX);
    this.#list.setCount(count);
    this.#redraw();
  }

  /**
   * Makes a cell the active one, and scrolls to it.
   * @param {Partial<Place>} place
   * @param {boolean} [extend]
   */
  moveTo(place, extend) {
    this.selection.moveTo({ ...this.selection.active, ...place }, extend);
    const { row, column } = this.selection.active;
    if (place.row !== undefined && row !== HEADER) this.#list.scrollToRow(row);
    if (place.column !== undefined && column < this.#headings.length) this.scrollToColumn(column);
    this.#markSelection();
    this.#owner.onSelect();
  }

  /** Goes to the first row, but leaves the keys on a header if they are there. */
  toTop() {
    this.#list.scrollToRow(0);
    this.moveTo({ row: Math.min(0, this.selection.active.row) });
  }

  /** @param {number} column */
  scrollToColumn(column) {
    const { viewport } = this.#list;
    const least = this.#tracks.left(column + 1) + this.#gutter - viewport.clientWidth;
    viewport.scrollLeft = Math.min(this.#tracks.left(column), Math.max(viewport.scrollLeft, least));
    this.#scrolled();
  }

  focus() {
    this.#list.focus();
  }

  /** @param {number} margin */
  #columnsInView(margin) {
    const { scrollLeft, clientWidth } = this.#list.viewport;
    return this.#tracks.between(scrollLeft - margin, scrollLeft + clientWidth - this.#gutter + margin);
  }

  #scrolled() {
    const { from, to } = this.#columnsInView(0);
    if (from >= this.#columns.from && to <= this.#columns.to) return;
    this.#columns = this.#columnsInView(OVERSCAN_PX);
    this.#redraw();
    if (this.#count > 0) this.#owner.onRange(this.#rows, this.#columns);
  }

  #redraw() {
    const corner = h('div', { role: 'columnheader', class: 'sheet-number', 'aria-colindex': 1 }, 'Row');
    this.#header.replaceChildren(corner, ...this.#drawCells(HEADER, drawHeader));
    this.#list.refresh();
    this.#markSelection();
  }

  /** @param {number} row */
  #drawRow(row) {
    const attributes = { role: 'rowheader', class: 'sheet-number', title: 'Show in the tree', 'aria-colindex': 1, 'data-row': row };
    const cells = this.#drawCells(row, (_, column) => drawCell(this.#owner.cellAt({ row, column })));
    return h('div', { class: 'sheet-row' }, h('div', attributes, formatCount(row + 1)), cells);
  }

  /**
   * @param {number} row
   * @param {(heading: Heading, column: number) => HTMLElement} draw
   */
  #drawCells(row, draw) {
    const { from, to } = this.#columns;
    return this.#headings.slice(from, to).map((heading, i) => {
      const column = from + i;
      const cell = draw(heading, column);
      Object.assign(cell, { id: `cell-${row}-${column}`, ariaColIndex: String(column + 2) });
      Object.assign(cell.dataset, { row, column });
      Object.assign(cell.style, { left: `${this.#gutter + this.#tracks.left(column)}px`, width: `${heading.width}px` });
      return cell;
    });
  }

  #markSelection() {
    const { viewport } = this.#list;
    const { row, column } = this.selection.active;
    /** @type {HTMLElement | undefined} */
    let active;
    for (const cell of /** @type {NodeListOf<HTMLElement>} */ (viewport.querySelectorAll('[data-column]'))) {
      const place = placeOf(cell);
      if (place.row === row && place.column === column) active = cell;
      if (place.row !== HEADER) cell.ariaSelected = String(this.selection.has(place));
      cell.classList.toggle('active', cell === active);
    }
    setActiveRow(viewport, active);
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    if (this.#headings.length === 0) return;
    const key = keyName(event);
    const action = (this.selection.active.row === HEADER && this.#headerAction(key)) || this.#action(key, event.shiftKey);
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** @param {string} key */
  #headerAction(key) {
    const { column } = this.selection.active;
    /** @param {number} step */
    const resize = (step) => this.#owner.onResize(column, clampWidth(this.#headings[column].width + step * RESIZE_STEP_PX));
    /** @param {number} to */
    const reorder = (to) => to >= 0 && to < this.#headings.length && this.#owner.onReorder(column, to);
    return {
      Enter: () => this.#owner.onSort(column, false),
      'Shift+Enter': () => this.#owner.onSort(column, true),
      'Shift+ArrowLeft': () => resize(-1),
      'Shift+ArrowRight': () => resize(1),
      'Ctrl+Shift+ArrowLeft': () => reorder(column - 1),
      'Ctrl+Shift+ArrowRight': () => reorder(column + 1),
    }[key];
  }

  /**
   * @param {string} key
   * @param {boolean} shift
   */
  #action(key, shift) {
    const { row, column } = this.selection.active;
    const page = this.#list.pageRows;
    const place = {
      ArrowUp: { row: row - 1 },
      ArrowDown: { row: row + 1 },
      ArrowLeft: { column: column - 1 },
      ArrowRight: { column: column + 1 },
      PageUp: { row: Math.max(0, row - page) },
      PageDown: { row: row + page },
      Home: { column: 0 },
      End: { column: Infinity },
      'Ctrl+ArrowUp': { row: 0 },
      'Ctrl+ArrowDown': { row: Infinity },
      'Ctrl+Home': { row: 0, column: 0 },
      'Ctrl+End': { row: Infinity, column: Infinity },
    }[key.replace('Shift+', '')];
    if (place) return () => this.moveTo({ row, column, ...place }, shift);
    const menu = () => {
      this.moveTo({ row, column }, true);
      this.#owner.onMenu({ row, column }, this.element.querySelector('.active') ?? this.element);
    };
    const selectAll = () => {
      this.selection.selectAll();
      this.#markSelection();
      this.#owner.onSelect();
    };
    return {
      Enter: () => this.#count > 0 && this.#owner.onOpen(row),
      f: () => this.#owner.onProfile(column),
      'Ctrl+a': selectAll,
      'Ctrl+c': this.#owner.onCopy,
      'Alt+ArrowDown': menu,
      'Shift+F10': menu,
      ContextMenu: menu,
    }[key];
  }

  /** @param {PointerEvent} down */
  #pointed(down) {
    const { cell, part } = hit(down.target);
    this.#dragged = false;
    if (!cell || down.button !== 0) return;
    const place = placeOf(cell);
    if (part === 'resize') this.#dragEdge(down, place.column);
    // A finger scrolls.
    if (down.pointerType !== 'mouse' || part) return;
    if (place.row === HEADER) this.#dragColumn(down, place.column);
    else this.#dragSelection(down, place);
  }

  /**
   * @param {PointerEvent} down
   * @param {number} column
   */
  #dragEdge(down, column) {
    const { width } = this.#headings[column];
    follow(down, ({ clientX }) => {
      // The edge is drawn anew as it moves, and would take a finger's events with it.
      if (!this.#dragged) this.#list.viewport.setPointerCapture(down.pointerId);
      this.#dragged = true;
      this.#owner.onResize(column, clampWidth(width + clientX - down.clientX));
    });
  }

  /**
   * @param {PointerEvent} down
   * @param {number} column
   */
  #dragColumn(down, column) {
    const { viewport } = this.#list;
    const box = viewport.getBoundingClientRect();
    let edge = column;
    /** @param {PointerEvent} move */
    const onMove = ({ clientX }) => {
      this.#dragged ||= Math.abs(clientX - down.clientX) > DRAG_START_PX;
      if (!this.#dragged) return;
      viewport.scrollLeft += Math.max(0, clientX - box.right + this.#gutter) + Math.min(0, clientX - box.left - this.#gutter);
      const origin = this.#gutter - viewport.scrollLeft;
      edge = this.#tracks.nearestEdge(clientX - box.left - origin);
      this.#dropMark.hidden = false;
      this.#dropMark.style.left = `${Math.min(origin + this.#tracks.left(edge), box.width - 2)}px`;
    };
    follow(down, onMove, () => {
      this.#dropMark.hidden = true;
      const to = edge > column ? edge - 1 : edge;
      if (to !== column) this.#owner.onReorder(column, to);
    });
  }

  /**
   * @param {PointerEvent} down
   * @param {Place} start
   */
  #dragSelection(down, start) {
    this.moveTo(start, down.shiftKey);
    follow(down, ({ clientX, clientY }) => {
      const { cell } = hit(document.elementFromPoint(clientX, clientY));
      const { row } = this.selection.active;
      if (clientY > this.element.getBoundingClientRect().bottom) this.moveTo({ row: row + 1 }, true);
      else if (clientY < this.#header.getBoundingClientRect().bottom) this.moveTo({ row: row - 1 }, true);
      else if (cell && !cell.classList.contains('active')) this.moveTo(placeOf(cell), true);
    });
  }

  /** @param {MouseEvent} event */
  #clicked(event) {
    const number = event.target instanceof Element && event.target.closest('[role=rowheader]');
    if (number instanceof HTMLElement) {
      this.moveTo({ row: Number(number.dataset.row) });
      return this.#owner.onOpen(this.selection.active.row);
    }
    const { cell, part } = hit(event.target);
    if (!cell || this.#dragged || part === 'resize') return;
    const place = placeOf(cell);
    const { left: x, bottom: y } = cell.getBoundingClientRect();
    this.moveTo(place, event.shiftKey && place.row !== HEADER);
    if (part === 'menu') this.#owner.onMenu(place, { x, y });
    else if (part === 'profile') this.#owner.onProfile(place.column);
    else if (place.row === HEADER) this.#owner.onSort(place.column, event.shiftKey);
  }

  /** @param {MouseEvent} event */
  #doubleClicked(event) {
    const { cell, part } = hit(event.target);
    if (!cell) return;
    const { row, column } = placeOf(cell);
    if (part === 'resize') this.#owner.onResize(column, undefined);
    else if (row !== HEADER) this.#owner.onOpen(row);
  }

  /** @param {MouseEvent} event */
  #askedForMenu(event) {
    const { cell } = hit(event.target);
    if (!cell) return;
    event.preventDefault();
    const place = placeOf(cell);
    if (!this.selection.has(place)) this.moveTo(place);
    this.#owner.onMenu(place, { x: event.clientX, y: event.clientY });
  }
}

/**
 * Finds the cell that an event was in, and which of a header's controls.
 * @param {EventTarget | null} target
 * @returns {{cell?: HTMLElement | null, part?: string | null}}
 */
function hit(target) {
  if (!(target instanceof Element)) return {};
  return { cell: /** @type {HTMLElement | null} */ (target.closest('[data-column]')), part: target.closest('[data-part]')?.getAttribute('data-part') };
}

/** @param {HTMLElement} cell */
function placeOf({ dataset }) {
  return { row: Number(dataset.row), column: Number(dataset.column) };
}

/** @param {number} width */
function clampWidth(width) {
  return Math.round(Math.max(MIN_WIDTH, Math.min(width, MAX_WIDTH)));
}
