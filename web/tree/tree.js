// The rows in view, as an ARIA tree.

import { highlight, painted, selected } from '../state.js';
import { h } from '../ui/dom.js';
import { setActiveRow, setChildren } from '../ui/list.js';
import { Observable } from '../ui/observable.js';
import { rowHeight, Scroller } from '../ui/scroller.js';
import { indentation } from './indent.js';
import { Pager, select } from './pager.js';
import { RowView, valuedNodes } from './row.js';
import { Values } from './values.js';

/** The `n` of a "levels" action that expands everything. */
export const ALL_LEVELS = -1;

export class Tree {
  #scroller = new Scroller({
    onMove: (pixels) => this.#letGo()?.move(pixels),
    onSeek: (fraction) => this.#letGo()?.seek(fraction),
    onResize: () => this.#resized(),
  });
  #rows = h('div', { class: 'tree-rows' });
  #rowHeight = rowHeight();
  #width = innerWidth;
  /** @type {{pager: Pager, values: Values, place: import('./pager.js').Place} | undefined} */
  #shown;
  /** The rows in view, by node. @type {Map<number, RowView>} */
  #drawn = new Map();
  /** Whether the screen last moved for the selection, which must then stay in view when the screen shrinks. */
  #following = false;
  #sidewaysDue = false;
  #onError;

  element = this.#scroller.element;
  viewport = this.#scroller.viewport;
  /** Whether the rows carry their cluster and port. */
  clusters = new Observable(false);
  /** Whether the rows of the session on show have all been drawn once, values included. */
  ready = new Observable(false);

  /** @param {(error: unknown, retry?: () => void) => void} onError */
  constructor(onError) {
    this.#onError = onError;
    Object.assign(this.viewport, { role: 'tree', ariaLabel: 'Document' });
    this.#scroller.content.append(this.#rows);
    this.#rows.addEventListener('click', (event) => this.#clicked(event));
    // A double click toggles a row, and should not select a word as well.
    this.#rows.addEventListener('mousedown', (event) => event.detail > 1 && event.preventDefault());
    this.#rows.addEventListener('focusin', (event) => this.#focused(event));
    this.clusters.subscribe(() => this.#shown?.pager.refresh());
    selected.subscribe(() => this.#markSelection());
    highlight.subscribe(() => this.#drawRows());
  }

  /**
   * @param {import('../state.js').Session | null} session
   * @param {import('./pager.js').Place | undefined} place
   */
  show(session, place) {
    const before = this.#shown;
    before?.pager.stop();
    before?.values.stop();
    this.#shown = undefined;
    this.ready.set(false);
    // A preview's rows stay until the whole document's replace them.
    if (before?.place !== place) this.#clear();
    if (!session || !place) return;

    const onBusy = () => this.#settle();
    const onError = this.#onError;
    const shape = () => ({ height: this.#scroller.height || innerHeight, rowHeight: this.#rowHeight, clusters: this.clusters.get() });
    const pager = new Pager(session, place, { shape, draw: (seeking) => this.#drawPage(seeking), onBusy, onError });
    /** @type {Values} */
    const values = new Values(session, { draw: () => this.#drawValues(values), onBusy, onError });
    if (before?.place === place) values.inherit(before.values);
    this.#shown = { pager, values, place };
    pager.refresh();
  }

  /** @param {import('./pager.js').Action} action */
  act(action) {
    this.#following = this.#sidewaysDue = action.verb === 'reveal' || action.node === undefined;
    this.#shown?.pager.act(action);
  }

  /** Returns how many rows Page Down passes. */
  pageSize() {
    return Math.max(1, Math.floor(this.#scroller.height / this.#rowHeight) - 1);
  }

  focus() {
    this.viewport.focus({ preventScroll: true });
  }

  #clear() {
    this.#following = false;
    this.#drawn.clear();
    this.#rows.replaceChildren();
    this.viewport.scrollLeft = 0;
    setActiveRow(this.viewport, undefined);
  }

  #resized() {
    this.#rowHeight = rowHeight();
    this.#width = this.viewport.clientWidth;
    if (this.#following && selected.get()) this.#shown?.pager.act({ verb: 'reveal' });
    else this.#shown?.pager.refresh();
  }

  /** Returns the pager, for a scroll that leaves the selection behind. */
  #letGo() {
    this.#following = false;
    return this.#shown?.pager;
  }

  #settle() {
    if (!this.#shown) return;
    const { pager, values } = this.#shown;
    const atRest = !pager.busy && !values.busy;
    painted.set(atRest);
    if (pager.page && !values.busy) this.ready.set(true);
    if (atRest && this.#sidewaysDue) this.#scrollSideways();
  }

  /** @param {boolean} seeking the user holds the scrollbar, so it must be left alone */
  #drawPage(seeking) {
    const page = this.#shown?.pager.page;
    if (!this.#shown || !page) return;
    if (this.#drawn.size === 0) performance.mark('copse:first-rows');
    // The scrollbar goes first: setting it after the rows have changed would force their layout.
    if (!seeking) {
      const extent = (page.before + page.rows.length + page.after) * this.#rowHeight;
      const above = page.before * this.#rowHeight + this.#shown.place.offset;
      this.#scroller.place(extent, above && above / (extent - this.#scroller.height));
    }
    this.#drawRows();
    this.#shown.values.want(page.rows.flatMap(valuedNodes));
  }

  #drawRows() {
    const rows = this.#shown?.pager.page?.rows;
    if (!this.#shown || !rows) return;
    const indent = indentation(rows.map(({ depth }) => depth), this.#width);
    const drawn = new Map();
    for (const [index, row] of rows.entries()) {
      const view = this.#drawn.get(row.node) ?? new RowView();
      view.drawLabels(row, highlight.get());
      view.drawValues(this.#shown.values);
      view.element.style.setProperty('--level', String(indent.level(row.depth)));
      // A row that is only translated is neither laid out nor painted again.
      view.element.style.translate = `0 ${index * this.#rowHeight - Math.round(this.#shown.place.offset)}px`;
      drawn.set(row.node, view);
    }
    this.#drawn = drawn;
    this.#rows.classList.toggle('deep', indent.deep);
    this.#rows.style.setProperty('--step', `${indent.step}px`);
    setChildren(this.#rows, [...drawn.values()].map(({ element }) => element));
    this.#markSelection();
  }

  /** @param {Values} values */
  #drawValues(values) {
    for (const view of this.#drawn.values()) view.drawValues(values);
  }

  #markSelection() {
    const rows = this.#shown?.pager.page?.rows;
    if (!rows) return;
    const node = selected.get();
    const chosen = node === null ? undefined : rows.find((row) => row.node <= node && node <= row.last);
    for (const [first, { element }] of this.#drawn) element.ariaSelected = String(first === chosen?.node);
    this.#rows.querySelector('.selected')?.classList.remove('selected');
    if (chosen?.node !== node) this.#rows.querySelector(`[data-part="${node}"]`)?.classList.add('selected');
    // With nothing selected, the keys start from the first row in view.
    const active = node ? chosen : rows[0];
    this.#rows.classList.toggle('unselected', !node);
    setActiveRow(this.viewport, active && this.#drawn.get(active.node)?.element);
  }

  /** Brings the selected attribute or text, or else the start of the selected row, into view. */
  #scrollSideways() {
    this.#sidewaysDue = false;
    const target = this.#rows.querySelector('.selected') ?? this.#rows.querySelector('[aria-selected=true] .tree-twisty');
    if (!target) return;
    const { left, right } = target.getBoundingClientRect();
    const edge = this.viewport.getBoundingClientRect().left;
    if (left < edge) this.viewport.scrollLeft += left - edge - this.#width / 2;
    else if (right > edge + this.#width) this.viewport.scrollLeft += Math.min(left - edge, right - edge - this.#width + 64);
  }

  /** @param {Event} event */
  #rowAt({ target }) {
    const id = target instanceof Element && target.closest('.tree-row')?.id;
    return this.#shown?.pager.page?.rows.find(({ node }) => id === `node-${node}`);
  }

  /** @param {MouseEvent} event */
  #clicked(event) {
    const row = this.#rowAt(event);
    if (!row) return;
    const target = /** @type {Element} */ (event.target);
    if (row.children && (target.matches('.tree-twisty, .tree-count') || event.detail === 2)) {
      const whole = event.altKey || event.shiftKey;
      this.act(whole ? { verb: 'levels', node: row.node, n: row.open ? 0 : ALL_LEVELS } : { verb: 'toggle', node: row.node });
    }
    // A first click selects the row, and another one an attribute or the text in it.
    const part = target.closest('[aria-selected=true] [data-part]');
    select(part && event.detail === 1 ? Number(part.getAttribute('data-part')) : row.node, 'pick');
    this.#following = true;
  }

  /**
   * Takes the focus back from a row, which may soon scroll out of the DOM.
   * @param {FocusEvent} event
   */
  #focused(event) {
    const row = this.#rowAt(event);
    // A row that a screen reader focuses gets no click.
    if (row && !this.#rows.matches(':active')) select(row.node, 'pick');
    this.focus();
  }
}
