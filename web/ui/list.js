import { h } from './dom.js';
import { rowHeight, Scroller } from './scroller.js';

let lists = 0;

/**
 * @typedef {object} ListOptions
 * @property {string} label
 * @property {(index: number) => HTMLElement} renderRow builds a row; the list adds its role, place and height
 * @property {(from: number, to: number) => void} [onRange] says which rows are in view: load them, then `refresh`
 * @property {(index: number) => void} [onSelect] follows the user's arrow keys and clicks
 * @property {(index: number) => void} [onActivate] follows Enter and clicks
 * @property {HTMLElement} [header] a row that stays on top, and makes the list a grid
 * @property {boolean} [passive] leaves keys, clicks and the selection to the owner
 * @property {number} [rowHeight] in pixels
 */

/** A listbox or grid of any number of rows, of which only those in view exist. `element` fills a flex parent. */
export class VirtualList {
  #options;
  #id = `list-${++lists}`;
  #rows = h('div', { class: 'list-rows' });
  #scroller = new Scroller({
    onMove: (pixels) => this.#scrollTo(this.#top + pixels),
    onSeek: (fraction) => this.#scrollTo(fraction * this.#maxTop(), { seeking: true }),
    onResize: () => this.#scrollTo(this.#top),
  });
  /** @type {Map<number, HTMLElement>} */
  #drawn = new Map();
  #count = 0;
  #top = 0;
  #rowHeight;

  element = this.#scroller.element;
  /** The element that scrolls and takes the focus. */
  viewport = this.#scroller.viewport;
  /** The selected row, or -1. */
  selected = -1;

  /** @param {ListOptions} options */
  constructor(options) {
    this.#options = options;
    this.#rowHeight = options.rowHeight ?? rowHeight();
    const { viewport, content } = this.#scroller;
    viewport.role = options.header ? 'grid' : 'listbox';
    viewport.ariaLabel = options.label;
    if (!options.passive) viewport.addEventListener('keydown', (event) => this.#pressed(event));
    this.element.classList.add(options.header ? 'grid-list' : 'plain-list');
    if (options.header) {
      Object.assign(options.header, { role: 'row', ariaRowIndex: '1' }).classList.add('list-header');
      content.append(options.header);
    }
    content.append(this.#rows);
  }

  /**
   * Sets the number of rows, and keeps those already drawn.
   * @param {number} count
   */
  setCount(count) {
    this.#count = count;
    if (this.selected >= count) this.selected = -1;
    if (this.#options.header) this.#scroller.viewport.ariaRowCount = String(count + 1);
    this.#scrollTo(this.#top);
  }

  /**
   * Changes the height of every row. The first in view stays so, unless that would lose the selected one.
   * @param {number} height in pixels
   */
  setRowHeight(height) {
    if (height === this.#rowHeight) return;
    const following = this.#drawn.has(this.selected);
    const top = (this.#top * height) / this.#rowHeight;
    this.#rowHeight = height;
    this.#drawn.clear();
    this.#scrollTo(top);
    if (following) this.scrollToRow(this.selected);
  }

  /** Builds the rows in view again. */
  refresh() {
    this.#drawn.clear();
    this.#rows.replaceChildren();
    this.#draw();
  }

  /**
   * Selects a row and scrolls it into view, without calling `onSelect`.
   * @param {number} index
   */
  select(index) {
    this.selected = index;
    this.scrollToRow(index);
  }

  /** @param {number} index */
  scrollToRow(index) {
    const top = index * this.#rowHeight;
    this.#scrollTo(Math.min(top, Math.max(this.#top, top + this.#rowHeight - this.#height())));
  }

  /** The rows that Page Down moves by. */
  get pageRows() {
    return Math.max(1, Math.floor(this.#height() / this.#rowHeight) - 1);
  }

  focus() {
    this.#scroller.viewport.focus();
  }

  #height() {
    return Math.max(0, this.#scroller.height - (this.#options.header?.offsetHeight ?? 0));
  }

  #maxTop() {
    return Math.max(0, this.#count * this.#rowHeight - this.#height());
  }

  /** @param {number} top */
  #scrollTo(top, { seeking = false } = {}) {
    const max = this.#maxTop();
    this.#top = Math.max(0, Math.min(top, max));
    const [from, to] = this.#draw();
    if (!seeking) this.#scroller.place(max + this.#scroller.height, max && this.#top / max);
    if (from < to) this.#options.onRange?.(from, to);
  }

  #draw() {
    const from = Math.floor(this.#top / this.#rowHeight);
    const to = Math.min(this.#count, Math.ceil((this.#top + this.#height()) / this.#rowHeight));
    const drawn = new Map();
    for (let index = from; index < to; index++) {
      const row = this.#drawn.get(index) ?? this.#build(index);
      if (!this.#options.passive) row.ariaSelected = String(index === this.selected);
      if (!this.#options.header) row.ariaSetSize = String(this.#count);
      drawn.set(index, row);
    }
    this.#drawn = drawn;
    setChildren(this.#rows, [...drawn.values()]);
    this.#rows.style.translate = `0 ${from * this.#rowHeight - this.#top}px`;
    if (!this.#options.passive) setActiveRow(this.#scroller.viewport, drawn.get(this.selected));
    return [from, to];
  }

  /** @param {number} index */
  #build(index) {
    const row = this.#options.renderRow(index);
    row.id = `${this.#id}-${index}`;
    row.classList.add('list-row');
    row.style.height = `${this.#rowHeight}px`;
    if (this.#options.header) Object.assign(row, { role: 'row', ariaRowIndex: String(index + 2) });
    else Object.assign(row, { role: 'option', ariaPosInSet: String(index + 1) });
    if (this.#options.passive) return row;
    row.addEventListener('click', () => {
      this.#choose(index);
      this.#options.onActivate?.(index);
    });
    return row;
  }

  /** @param {number} index */
  #choose(index) {
    this.select(Math.max(0, Math.min(index, this.#count - 1)));
    this.#options.onSelect?.(this.selected);
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    if (this.#count === 0 || event.altKey || event.target !== this.#scroller.viewport) return;
    const page = this.pageRows;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[event.key];
    if (step) this.#choose(this.selected + step);
    else if (event.key === 'Enter' && this.selected >= 0) this.#options.onActivate?.(this.selected);
    else return;
    event.preventDefault();
  }
}

/**
 * Makes `children` the children of `parent`, and leaves in place those that already are: moving a row
 * would cost a layout, and lose a click or a text selection in it.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} children
 */
export function setChildren(parent, children) {
  const kept = new Set(/** @type {Element[]} */ (children));
  for (const child of [...parent.children]) if (!kept.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/**
 * Tells screen readers which row the keys act on. The focus itself stays on the viewport, since rows come and go.
 * @param {HTMLElement} viewport
 * @param {HTMLElement | undefined} row
 */
export function setActiveRow(viewport, row) {
  if (row) viewport.setAttribute('aria-activedescendant', row.id);
  else viewport.removeAttribute('aria-activedescendant');
}
