import { Coalescer } from '../lib/coalescer.js';

/** @import { table } from '../engine/calls.js' */

/**
 * Holds the cells near the part of a table that is in view. A wide table is read only for the columns in view.
 */
export class CellCache {
  /** @type {Map<number, {node: number, cells: Map<string, table.Cell>}>} by row, and then by expression */
  #rows = new Map();
  #wanted = { from: 0, to: 0, count: 0, exprs: /** @type {string[]} */ ([]) };
  #source;

  /**
   * @param {object} source
   * @param {(from: number, to: number, exprs: string[]) => Promise<table.Row[]>} source.fetch
   * @param {(exprs: string[]) => void} source.onLoad
   * @param {(error: unknown, retry: () => void) => void} source.onError
   */
  constructor(source) {
    this.#source = source;
  }

  /** @param {number} row */
  get(row) {
    return this.#rows.get(row);
  }

  /**
   * Returns the cells of a column that are at hand.
   * @param {string} expr
   */
  column(expr) {
    return [...this.#rows.values()].flatMap(({ cells }) => cells.get(expr) ?? []);
  }

  /**
   * Says which cells are in view.
   * @param {{from: number, to: number, count: number, exprs: string[]}} wanted count is all the rows
   */
  want(wanted) {
    this.#wanted = wanted;
    this.#loading.request();
  }

  stop() {
    this.#loading.stop();
  }

  #loading = new Coalescer(async () => {
    const { count, exprs: inView, ...view } = this.#wanted;
    let { from, to } = view;
    const margin = to - from;
    /** @type {(row: number, expr: string) => boolean} */
    const has = (row, expr) => this.#rows.get(row)?.cells.has(expr) === true;
    const exprs = inView.filter((expr) => Array.from({ length: margin }, (_, i) => from + i).some((row) => !has(row, expr)));
    if (exprs.length === 0) return;
    while (exprs.every((expr) => has(from, expr))) from++;
    while (exprs.every((expr) => has(to - 1, expr))) to--;
    // A view that was scrolled by a few rows will be scrolled further.
    if (from > view.from) to = Math.min(count, from + margin);
    else if (to < view.to) from = Math.max(0, to - margin);
    try {
      const rows = await this.#source.fetch(from, to, exprs);
      if (this.#loading.stopped) return;
      for (const row of this.#rows.keys()) if (Math.abs(row - from) > 4 * margin) this.#rows.delete(row);
      for (const [i, { node, cells }] of rows.entries()) {
        const held = this.#rows.get(from + i) ?? { node, cells: new Map() };
        exprs.forEach((expr, column) => held.cells.set(expr, cells[column]));
        this.#rows.set(from + i, held);
      }
      this.#source.onLoad(exprs);
    } catch (error) {
      if (!this.#loading.stopped) this.#source.onError(error, this.#loading.request);
    }
  });
}
