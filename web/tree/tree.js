// The rows in view, as an ARIA tree.

import { highlight, painted, selected } from '../state.js';
import { setActiveRow } from '../ui/list.js';
import { Observable } from '../ui/observable.js';
import { rowHeight, Scroller } from '../ui/scroller.js';
import { options } from './options.js';
import { Pager, select } from './pager.js';
import { hasPreview, valuedNodes } from './row.js';
import { Screen } from './screen.js';
import { Values } from './values.js';

/** The `n` of a "levels" action that expands everything. */
export const ALL_LEVELS = -1;

// Pinned ancestors take at most this many rows, and a fifth of the screen.
const MAX_PINNED = 5;

export class Tree {
  #scroller = new Scroller({
    onMove: (pixels) => this.#letGo()?.move(pixels),
    onSeek: (fraction) => this.#letGo()?.seek(fraction),
    onResize: () => this.#resized(),
  });
  #screen = new Screen();
  #rowHeight = rowHeight();
  #width = innerWidth;
  /** @type {import('./row.js').Content & {pager: Pager, place: import('./pager.js').Place} | undefined} */
  #shown;
  /** Whether the screen last moved for the selection, which must then stay in view when the screen shrinks. */
  #following = false;
  /** Whether values or previews have come that are not drawn yet. */
  #contentDue = false;
  #onError;

  element = this.#scroller.element;
  viewport = this.#scroller.viewport;
  /** Whether the rows of the session on show have all been drawn once, values included. */
  ready = new Observable(false);

  /** @param {(error: unknown, retry?: () => void) => void} onError */
  constructor(onError) {
    this.#onError = onError;
    Object.assign(this.viewport, { role: 'tree', ariaLabel: 'Document' });
    const { element } = this.#screen;
    this.#scroller.content.append(element);
    element.addEventListener('click', (event) => this.#clicked(event));
    // A double click toggles a row, and should not select a word as well.
    element.addEventListener('mousedown', (event) => event.detail > 1 && event.preventDefault());
    element.addEventListener('focusin', (event) => this.#focused(event));
    for (const option of Object.values(options)) option.subscribe(() => this.#letGo()?.refresh());
    options.wrap.subscribe((on) => this.viewport.classList.toggle('wrapping', on));
    selected.subscribe(() => this.#markSelection());
    highlight.subscribe(() => {
      this.#drawRows();
      this.#shown?.pager.fit();
    });
  }

  /**
   * @param {import('../state.js').Session | null} session
   * @param {import('./pager.js').Place | undefined} place
   */
  show(session, place) {
    const before = this.#shown;
    for (const requests of before ? [before.pager, before.values, before.previews] : []) requests.stop();
    this.#shown = undefined;
    this.ready.set(false);
    // The rows of a document's beginning stay until the whole document's replace them.
    if (before?.place !== place) this.#clear();
    if (!session || !place) return;

    const listeners = { onBusy: () => this.#settle(), onError: this.#onError };
    const pager = new Pager(session, place, {
      ...listeners,
      shape: (height) => this.#shape(height),
      draw: () => this.#drawRows(),
      measure: () => this.#screen.measure(this.#rowHeight),
      partOf: (node) => this.#screen.partOf(node),
      place: (position, seeking) => this.#place(position, seeking),
    });
    const draw = () => this.#drawContent();
    const values = new Values(session, 'values', { ...listeners, draw });
    const previews = new Values(session, 'previews', { ...listeners, onBusy: () => {}, draw });
    if (before?.place === place) {
      values.inherit(before.values);
      previews.inherit(before.previews);
    }
    this.#shown = { pager, values, previews, place };
    pager.refresh();
  }

  /** @param {import('./pager.js').Action} action */
  act(action) {
    this.#following = action.verb === 'reveal' || action.node === undefined;
    if (action.verb === 'reveal') {
      this.#screen.revealed = action.node ?? selected.get() ?? -1;
      this.viewport.scrollLeft = 0;
    }
    this.#shown?.pager.act(action);
  }

  focus() {
    this.viewport.focus({ preventScroll: true });
  }

  /**
   * Selects the row that holds an element or, if that is selected already, the attribute or text on it.
   * @param {EventTarget | null} target
   * @returns {import('./pager.js').Row | undefined}
   */
  pick(target) {
    const { row } = this.#screen.rowAt(target) ?? {};
    if (!row) return undefined;
    const part = /** @type {Element} */ (target).closest('[aria-selected=true] [data-part]');
    select(part ? Number(part.getAttribute('data-part')) : row.node, 'pick');
    this.#following = true;
    return row;
  }

  /** Returns the row that the keys act on and its element, if it is drawn. */
  activeRow() {
    const element = document.getElementById(this.viewport.getAttribute('aria-activedescendant') ?? '');
    const { row } = this.#screen.rowAt(element) ?? {};
    return row && element ? { row, element } : undefined;
  }

  #clear() {
    this.#following = false;
    this.#screen.clear();
    this.viewport.scrollLeft = 0;
    setActiveRow(this.viewport, undefined);
  }

  /** @returns {import('./position.js').Shape} */
  #shape(height = this.#scroller.height || innerHeight) {
    const count = Math.ceil(height / this.#rowHeight);
    const pinned = options.pinned.get() ? Math.min(MAX_PINNED, Math.floor(count / 5)) : 0;
    return { height, rowHeight: this.#rowHeight, count, pinned };
  }

  #resized() {
    this.#rowHeight = rowHeight();
    this.#width = this.viewport.clientWidth;
    this.#drawRows();
    if (this.#following && selected.get()) this.#shown?.pager.act({ verb: 'reveal' });
    else this.#shown?.pager.resize();
  }

  /** Returns the pager, for a change that leaves the selection behind. */
  #letGo() {
    this.#following = false;
    return this.#shown?.pager;
  }

  #settle() {
    if (!this.#shown) return;
    const { pager, values, previews } = this.#shown;
    if (this.#contentDue && !pager.busy) this.#drawContent();
    painted.set(!pager.busy && !values.busy);
    if (!pager.page || values.busy) return;
    this.ready.set(true);
    // Previews may need blocks that no value does, so they come last and nothing waits for them.
    previews.want(pager.page.rows.filter(hasPreview));
  }

  #drawRows() {
    const page = this.#shown?.pager.page;
    if (!this.#shown || !page) return;
    if (this.#screen.empty) performance.mark('copse:first-rows');
    this.#screen.draw(page, this.#shown, this.#width);
    this.#contentDue = false;
    this.#shown.values.want([...page.rows, ...(page.ancestors ?? [])].flatMap(valuedNodes));
    this.#settle();
  }

  #drawContent() {
    // Rows that are on their way will be drawn with it, and should not wait while those that they replace are laid out again.
    this.#contentDue = Boolean(this.#shown?.pager.busy && this.ready.get());
    if (!this.#shown || this.#contentDue) return;
    this.#screen.drawContent(this.#shown);
    this.#shown.pager.fit();
  }

  /**
   * @param {import('./position.js').Position} position
   * @param {boolean} seeking the user may hold the scrollbar, so it must be left alone
   */
  #place(position, seeking) {
    const page = this.#shown?.pager.page;
    if (!this.#shown || !page) return;
    // The scrollbar goes first: setting it after the rows have moved would force another layout.
    const { extent, fraction } = position.scrollbar(page);
    if (!seeking) this.#scroller.place(extent, fraction);
    this.#screen.place(position, position.strip.pinnedAt(page.ancestors ?? [], position.top, this.#shape()), this.#shown);
    this.#markSelection();
  }

  #markSelection() {
    if (this.#shown) setActiveRow(this.viewport, this.#screen.markSelection(this.#shown.place.anchor));
  }

  /** @param {MouseEvent} event */
  #clicked(event) {
    const { row, pinned } = this.#screen.rowAt(event.target) ?? {};
    if (!row) return;
    const target = /** @type {Element} */ (event.target);
    if (row.children && (target.matches('.tree-twisty, .tree-count') || event.detail === 2)) {
      const whole = event.altKey || event.shiftKey;
      this.act(whole ? { verb: 'levels', node: row.node, n: row.open ? 0 : ALL_LEVELS } : { verb: 'toggle', node: row.node });
    } else if (pinned) {
      this.act({ verb: 'move', node: row.node, n: 0 });
    }
    this.pick(event.detail === 1 ? target : target.closest('.tree-row'));
  }

  /**
   * Takes the focus back from a row, which may soon scroll out of the DOM.
   * @param {FocusEvent} event
   */
  #focused({ target }) {
    // A row that a screen reader focuses gets no click.
    if (!this.#screen.element.matches(':active')) this.pick(target);
    this.focus();
  }
}
