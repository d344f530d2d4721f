// The rows round the screen. The browser wraps them, so their heights are known only once they are drawn:
// the strip grows at the end that the user nears, and is cut off at the other.

import { Coalescer } from '../lib/coalescer.js';
import { h } from '../ui/dom.js';
import { Scroller } from '../ui/scroller.js';
import { compare, RowView } from './row.js';

/** @import { source } from '../engine/calls.js' */
/** @import { Session } from '../state.js' */

/**
 * @typedef {object} Jump
 * @property {{place: source.Place} | {fraction: number}} to
 * @property {(row: RowView) => void} arrive is given the row that is there
 */

/** No more than a line of the text is high, so that a request for a screen of lines fills one. */
const LINE_PX = 18;

export class Strip {
  #scroller = new Scroller({
    onMove: (pixels) => this.move(pixels),
    onSeek: (fraction) => this.#seek(fraction),
    onResize: () => this.#resized(),
  });
  #loading = new Coalescer(
    () => this.#load(),
    () => (this.viewport.ariaBusy = 'false'),
  );
  /** @type {Session | undefined} */
  #session;
  /** @type {Jump | undefined} */
  #jump;
  /** The pixels of the strip that are above the screen. It runs ahead of rows that are still to come. */
  #y = 0;
  /** @type {{row: RowView, share: number} | undefined} the top of the screen, which a change of width must keep */
  #top;
  /** The share of the text that is on the screen. */
  #seen = 0;
  /** Whether the scrollbar has made the last move, and so must be left where it is. */
  #seeking = false;
  #owner;

  /** @type {RowView[]} */
  rows = [];
  list = h('div', { class: 'source-rows' });
  element = this.#scroller.element;
  viewport = this.#scroller.viewport;

  /**
   * @param {object} owner
   * @param {() => void} owner.onRows is called when they, or their shapes, have changed
   * @param {(error: unknown, retry: () => void) => void} owner.onError
   */
  constructor(owner) {
    this.#owner = owner;
    Object.assign(this.viewport, { role: 'listbox', ariaLabel: 'Source text' });
    this.#scroller.content.append(this.list);
  }

  get height() {
    return this.#scroller.height || this.viewport.clientHeight;
  }

  /** @param {Session | undefined} session */
  show(session) {
    this.#session = session;
    this.#jump = this.#top = undefined;
    this.#y = 0;
    this.viewport.ariaBusy = 'true';
    this.#setRows([]);
  }

  /** @param {source.Place} place */
  find(place) {
    return this.rows.find((row) => compare(row, { place }) === 0);
  }

  /**
   * Returns the row at a height on the screen, or the nearest.
   * @param {number} clientY
   */
  rowAt(clientY) {
    return this.#rowAt(clientY - this.list.getBoundingClientRect().y);
  }

  /** @param {number} pixels */
  move(pixels) {
    this.#y += pixels;
    this.#seeking = false;
    this.#draw();
  }

  /**
   * Brings a point into view: by the least move if it is near, and otherwise to above the middle.
   * @param {source.Point} point
   */
  reveal({ place, unit }) {
    const top = (/** @type {RowView} */ row) => row.rectAt(unit).y - this.list.getBoundingClientRect().y;
    const row = this.#jump ? undefined : this.find(place);
    if (!row) return this.jump({ place }, (found) => (this.#y = top(found) - this.height / 3));
    const y = top(row) - this.#y;
    const margin = Math.min(2 * LINE_PX, this.height / 4);
    const beyond = Math.min(0, y - margin) + Math.max(0, y + LINE_PX + margin - this.height);
    this.move(Math.abs(beyond) > 2 * margin ? y - this.height / 3 : beyond);
  }

  /**
   * @param {Jump['to']} to
   * @param {Jump['arrive']} [arrive]
   */
  jump(to, arrive = () => {}) {
    this.#jump = { to, arrive };
    this.#seeking = false;
    this.#request();
  }

  /** @param {number} fraction */
  #seek(fraction) {
    const wanted = fraction === 1 ? 1 : fraction * (1 - this.#seen);
    this.jump({ fraction: wanted }, ({ row, top, bottom }) => (this.#y = top + ((wanted - row.from) / (row.to - row.from)) * (bottom - top)));
    this.#seeking = true;
  }

  #resized() {
    const top = this.#top;
    if (top?.row.element.isConnected) this.#y = top.row.top + top.share * (top.row.bottom - top.row.top);
    this.move(0);
    this.#owner.onRows();
  }

  #request() {
    this.viewport.ariaBusy = 'true';
    this.#loading.request();
  }

  async #load() {
    const [session, jump] = [this.#session, this.#jump];
    const lines = Math.ceil(this.height / LINE_PX);
    const { above, below } = this.#lacking();
    const edge = above ? this.rows[0] : this.rows.at(-1);
    if (!session || !(jump || above || below)) return;
    try {
      const screen = await session.call(
        'source.rows',
        jump ? { ...jump.to, above: lines, below: lines } : { place: edge?.place, above: above ? lines : 0, below: above ? 0 : lines },
      );
      if (session !== this.#session) return;
      const rows = screen.rows.map((row) => new RowView(row));
      if (jump) this.#arrive(jump, rows, screen.place);
      else this.#extend(above ? [...rows.slice(0, -1), ...this.rows] : [...this.rows, ...rows.slice(1)]);
      this.#draw();
    } catch (error) {
      this.#loading.drop();
      if (session === this.#session) this.#owner.onError(error, () => this.#request());
    }
  }

  /**
   * @param {Jump} jump
   * @param {RowView[]} rows
   * @param {source.Place} place
   */
  #arrive(jump, rows, place) {
    if (jump === this.#jump) this.#jump = undefined;
    this.#setRows(rows);
    const row = /** @type {RowView} */ (this.find(place));
    this.#y = row.top;
    jump.arrive(row);
  }

  /**
   * Adds rows and drops those that are far away, without moving what is on the screen.
   * @param {RowView[]} rows the present ones, and more
   */
  #extend(rows) {
    const kept = /** @type {RowView} */ (this.#rowAt(this.#y));
    const [y, offset] = [this.#y, this.#y - kept.top];
    const near = (/** @type {RowView} */ row) => row.bottom > y - 2 * this.height && row.top < y + 3 * this.height;
    this.#setRows(rows.filter((row) => row === kept || !row.element.isConnected || near(row)));
    this.#y = kept.top + offset;
  }

  /** @param {RowView[]} rows */
  #setRows(rows) {
    const staying = new Set(rows);
    for (const row of this.rows) if (!staying.has(row)) row.element.remove();
    const first = rows.findIndex(({ element }) => element.isConnected);
    const fresh = (/** @type {RowView[]} */ some) => some.map(({ element }) => element).filter(({ isConnected }) => !isConnected);
    this.list.prepend(...fresh(rows.slice(0, Math.max(first, 0))));
    this.list.append(...fresh(rows));
    rows.forEach((row, i) => row.number(rows[i - 1]));
    this.rows = rows;
    const digits = String(rows.findLast(({ row }) => row.line)?.row.line ?? '').length;
    // The gutter only grows, or each change would wrap the rows anew.
    const before = rows.length > 0 ? Number(this.list.style.getPropertyValue('--digits')) : 0;
    this.list.style.setProperty('--digits', String(Math.max(digits && Math.max(digits, 3), before)));
    this.#owner.onRows();
  }

  /** Says at which ends the strip is within half a screen of running out. */
  #lacking() {
    const [first, last] = [this.rows[0], this.rows.at(-1)];
    return {
      above: first?.row.from > 0 && this.#y < this.height / 2,
      below: last !== undefined && last.row.to < 1 && last.bottom < this.#y + 1.5 * this.height,
    };
  }

  #draw() {
    const [first, last] = [this.rows[0], this.rows.at(-1)];
    if (!last || this.viewport.clientHeight === 0) return;
    const lowest = Math.max(0, this.list.offsetHeight - this.height);
    if (last.row.to === 1) this.#y = Math.min(this.#y, lowest);
    if (first.row.from === 0) this.#y = Math.max(this.#y, 0);
    const y = Math.round(Math.max(0, Math.min(this.#y, lowest)));
    this.list.style.translate = `0 ${-y}px`;

    const [top, bottom] = [this.#measure(y), this.#measure(y + this.height)];
    this.#top = top;
    this.#seen = bottom.fraction - top.fraction;
    if (!this.#seeking) this.#scroller.place(this.height / this.#seen, this.#seen < 1 ? top.fraction / (1 - this.#seen) : 0);
    const { above, below } = this.#lacking();
    if (above || below) this.#request();
  }

  /**
   * Says how far through its row, and through the text, a height in the strip is.
   * @param {number} y
   */
  #measure(y) {
    const row = /** @type {RowView} */ (this.#rowAt(y));
    const share = Math.max(0, Math.min(1, (y - row.top) / (row.bottom - row.top)));
    return { row, share, fraction: share === 1 ? row.row.to : row.row.from + share * (row.row.to - row.row.from) };
  }

  /** @param {number} y in the strip */
  #rowAt(y) {
    return this.rows.find((row) => row.bottom > y) ?? this.rows.at(-1);
  }
}
