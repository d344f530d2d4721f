// Draws the icicle chart: a row for each level, in which a cell is as wide as its share of the nodes.

import { h } from '../ui/dom.js';
import { rowHeight } from '../ui/scroller.js';
import { Task } from '../ui/task.js';
import { CellView, holds } from './cell.js';
import { LINE_PX } from './label.js';

/** @import { Session } from '../engine/index.js' */
/** @import { Cell } from './cell.js' */

const LEVELS = 7;
const BAND_PX = 150;
const HELP = 'Width is the share of nodes. A striped band stands for many small siblings: choose it to zoom in.';

export class Icicle {
  /** @type {CellView[][]} */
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
    new ResizeObserver(() => this.#label()).observe(this.#chart);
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
      await session.job('icicle', params, { ...work, onEmit: (cells) => this.#draw(level++, cells) });
      this.#addHints(session, width);
    });
  }

  /**
   * Hints cost reads of values, so they come last, and only for the nodes that have room for one.
   * @param {Session} session
   * @param {number} width of the chart, in pixels
   */
  async #addHints(session, width) {
    const wide = this.#levels.flat().filter(({ cell, share }) => cell.siblings === 1 && share * width >= LINE_PX);
    /** @type {string[]} The chart is whole without them. */
    const hints = await session.call('hints', { nodes: wide.map(({ cell }) => cell.first) }).catch(() => []);
    hints.forEach((hint, i) => (wide[i].hint = hint || undefined));
    this.#label();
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
   */
  #draw(level, cells) {
    const top = level === 0 ? cells[0] : this.#levels[0][0].cell;
    const drawn = cells.map((cell, index) => {
      const view = new CellView(cell, top);
      view.namesake = cells.some((other) => other !== cell && other.name === cell.name);
      const { button } = view;
      const tell = () => (this.#readout.textContent = button.title);
      button.addEventListener('click', (event) => this.#listeners.onChoose(cell, event));
      button.addEventListener('pointerenter', tell);
      button.addEventListener('focus', tell);
      button.addEventListener('focus', () => this.#activate(level, index));
      return view;
    });
    const row = drawn.map(({ button }) => button);
    if (level === 0) {
      const hadFocus = this.#chart.contains(document.activeElement);
      this.#levels = [drawn];
      this.#chart.replaceChildren(...row);
      this.#activate(0, 0);
      if (hadFocus) drawn[0].button.focus();
    } else {
      this.#levels.push(drawn);
      this.#chart.append(...row);
    }
    this.#arrange();
    this.#label();
    this.mark(this.#marked);
  }

  /** Shares the height out. A level of many cells needs more of it, for labels that run downwards. */
  #arrange() {
    const crowded = this.#levels.map((cells) => cells.some(({ share }) => share < 0.25));
    const rows = crowded.map((many) => (many || !crowded.includes(true) ? `minmax(${LINE_PX + 4}px, 1fr)` : `minmax(${LINE_PX + 4}px, 0.25fr)`));
    this.#chart.style.gridTemplateRows = rows.join(' ');
    this.#levels.forEach((cells, level) => {
      for (const { cell, button } of cells) {
        // A cell stands for its descendants too, if they are too small to draw.
        const undivided = cell.size > cell.siblings && !this.#levels[level + 1]?.some((below) => holds(cell, below.cell.first));
        button.style.gridRow = `${level + 1} / ${undivided ? -1 : level + 2}`;
      }
    });
  }

  #label() {
    const views = this.#levels.flat();
    const boxes = views.map(({ button }) => button.getBoundingClientRect()); // all first, so that there is one layout
    views.forEach((view, i) => view.label(boxes[i]));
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
