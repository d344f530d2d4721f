// Draws the icicle chart: a row for each level, in which a cell is as wide as its share of the nodes.

import { h } from '../ui/dom.js';
import { rowHeight } from '../ui/scroller.js';
import { Task } from '../ui/task.js';
import { addHint, drawCell, holds } from './cell.js';

/** @import { Session } from '../engine/index.js' */
/** @import { Cell } from './cell.js' */

const LEVELS = 7;
const BAND_PX = 150;
const HELP = 'Width is the share of nodes. A striped band stands for many small siblings: choose it to zoom in.';

export class Icicle {
  /** @type {{cell: Cell, button: HTMLElement}[][]} */
  #levels = [];
  /** The cell that takes the keyboard's focus. */
  #active = { level: 0, index: 0 };
  /** @type {number | null} */
  #marked = null;
  #listeners;
  #task = new Task();
  #chart = h('div', { class: 'icicle', role: 'group', 'aria-label': 'Icicle chart' });
  #readout = h('p', { class: 'muted truncate' }, HELP);
  #footer = h('div', { class: 'overview-line' }, this.#readout, this.#task.element);
  element = h('div', { class: 'icicle-frame' }, this.#chart, this.#footer);

  /**
   * @param {object} listeners
   * @param {(cell: Cell, event: MouseEvent) => void} listeners.onChoose
   * @param {(cell: Cell) => void} listeners.onZoomIn
   * @param {() => void} listeners.onZoomOut
   */
  constructor(listeners) {
    this.#listeners = listeners;
    this.#chart.addEventListener('keydown', (event) => this.#pressed(event));
    this.#chart.addEventListener('pointerleave', () => (this.#readout.textContent = HELP));
  }

  /**
   * @param {Session} session
   * @param {{first: number, siblings: number}} focus
   */
  show(session, { first, siblings }) {
    const width = this.#chart.clientWidth;
    const bands = Math.max(2, Math.floor(width / BAND_PX));
    // The narrowest cell that matters is a third of a row's height, which is more under a finger.
    const detail = Math.max(bands, Math.floor((3 * width) / rowHeight()));
    const params = { focus: { first, siblings }, levels: LEVELS, detail, bands };
    this.#task.run('Charting', async (work) => {
      let level = 0;
      await session.job('icicle', params, { ...work, onEmit: (cells) => this.#draw(level++, cells, width) });
      this.#addHints(session, bands);
    });
  }

  /**
   * Hints cost reads of values, so they come last, and only for the nodes that have room for one.
   * @param {Session} session
   * @param {number} bands
   */
  async #addHints(session, bands) {
    const all = this.#levels.flat();
    const wide = all.filter(({ cell }) => cell.siblings === 1 && 2 * bands * cell.size >= all[0].cell.size);
    /** @type {string[]} The chart is whole without them. */
    const hints = await session.call('hints', { nodes: wide.map(({ cell }) => cell.first) }).catch(() => []);
    hints.forEach((hint, i) => hint && addHint(wide[i].button, hint));
  }

  clear() {
    this.#task.cancel();
    this.#levels = [];
    this.#chart.replaceChildren();
  }

  /**
   * Underlines the cells that hold a node.
   * @param {number | null} node
   */
  mark(node) {
    this.#marked = node;
    for (const { cell, button } of this.#levels.flat()) button.classList.toggle('holds', node !== null && holds(cell, node));
  }

  /**
   * The old chart stays until the first level of the new one comes.
   * @param {number} level
   * @param {Cell[]} cells
   * @param {number} width of the chart, in pixels
   */
  #draw(level, cells, width) {
    const top = level === 0 ? cells[0] : this.#levels[0][0].cell;
    const drawn = cells.map((cell, index) => {
      const button = drawCell(cell, top, width);
      const tell = () => (this.#readout.textContent = button.title);
      button.addEventListener('click', (event) => this.#listeners.onChoose(cell, event));
      button.addEventListener('pointerenter', tell);
      button.addEventListener('focus', tell);
      button.addEventListener('focus', () => this.#activate(level, index));
      return { cell, button };
    });
    const row = h('div', { class: 'icicle-level' }, drawn.map(({ button }) => button));
    if (level === 0) {
      const hadFocus = this.#chart.contains(document.activeElement);
      this.#levels = [drawn];
      this.#chart.replaceChildren(row);
      this.#activate(0, 0);
      if (hadFocus) drawn[0].button.focus();
    } else {
      this.#levels.push(drawn);
      this.#chart.append(row);
    }
    this.mark(this.#marked);
  }

  /**
   * Makes one cell the chart's only tab stop.
   * @param {number} level
   * @param {number} index
   */
  #activate(level, index) {
    this.#levels[this.#active.level]?.[this.#active.index]?.button.setAttribute('tabindex', '-1');
    this.#active = { level, index };
    this.#levels[level][index].button.tabIndex = 0;
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const { level, index } = this.#active;
    const row = this.#levels[level];
    const { cell } = row[index];
    /** @type {Record<string, () => unknown>} */
    const keys = {
      ArrowLeft: () => row[index - 1]?.button.focus(),
      ArrowRight: () => row[index + 1]?.button.focus(),
      Home: () => row[0].button.focus(),
      End: () => row[row.length - 1].button.focus(),
      ArrowUp: () => this.#levels[level - 1]?.find((above) => holds(above.cell, cell.first))?.button.focus(),
      ArrowDown: () => this.#levels[level + 1]?.find((below) => holds(cell, below.cell.first))?.button.focus(),
      '+': () => this.#listeners.onZoomIn(cell),
      '=': () => this.#listeners.onZoomIn(cell),
      '-': () => this.#listeners.onZoomOut(),
    };
    if (!(event.key in keys)) return;
    event.preventDefault();
    keys[event.key]();
  }
}
