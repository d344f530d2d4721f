/** @typedef {import('./pager.js').Row} Row */

/** A page's rows laid end to end, each as tall as it was measured. A `y` is in pixels from the top of the first. */
export class Strip {
  /** The top of each row, and then the bottom of the last. */
  #edges = [0];

  /**
   * @param {Row[]} rows at least one
   * @param {number[]} heights
   */
  constructor(rows, heights) {
    this.rows = rows;
    this.height = 0;
    for (const height of heights) this.#edges.push((this.height += height));
  }

  /** @param {number} index */
  top(index) {
    return this.#edges[index];
  }

  /** @param {number} index */
  bottom(index) {
    return this.#edges[index + 1];
  }

  /**
   * Returns the index of the row that shows a node, or -1.
   * @param {number} node
   */
  indexOf(node) {
    return this.rows.findIndex((row) => row.node <= node && node <= row.last);
  }

  /**
   * Returns the index of the row at y, or of the nearest.
   * @param {number} y
   */
  indexAt(y) {
    return Math.max(0, this.rows.findLastIndex((_, i) => this.top(i) <= y));
  }

  /**
   * Returns how many rows lie above y, counting the part of the one that it cuts.
   * @param {number} y
   */
  rowsAbove(y) {
    const i = this.indexAt(y);
    return i + Math.min(1, (y - this.top(i)) / (this.bottom(i) - this.top(i)));
  }

  /**
   * Undoes `rowsAbove`.
   * @param {number} rows
   */
  yBelow(rows) {
    const i = Math.floor(rows);
    return i < this.rows.length ? this.top(i) + (rows - i) * (this.bottom(i) - this.top(i)) : this.height;
  }

  /**
   * Returns the rows to pin over the top of a screen. They cover others, so they are the
   * ancestors of the first row that they leave in view, and that row itself if it is too tall to be seen whole.
   * @param {Row[]} above the ancestors of the first row
   * @param {number} top of the screen
   * @param {import('./position.js').Shape} shape
   */
  pinnedAt(above, top, { pinned, rowHeight, height }) {
    /** @type {Row[]} */
    let pins = [];
    for (let count = 0; pinned > 0; count++) {
      const open = this.#openAt(above, top + count * rowHeight, height - pinned * rowHeight).slice(-pinned);
      if (open.length < count) break;
      if (open.length === count) return open;
      pins = open.slice(0, count + 1);
    }
    return pins;
  }

  /**
   * Returns the open or tall rows that begin above y and reach below it, outermost first.
   * @param {Row[]} above
   * @param {number} y
   * @param {number} tall the most pixels that are not
   */
  #openAt(above, y, tall) {
    let open = above;
    for (const [i, row] of this.rows.slice(0, this.indexAt(y) + 1).entries()) {
      open = open.filter(({ depth }) => depth < row.depth);
      if (this.top(i) < y && (row.open || this.bottom(i) - this.top(i) > tall)) open.push(row);
    }
    return open;
  }
}

/**
 * Returns the top nearest to the given one at which a screen shows all of a span or, if that is too tall, nothing else.
 * @param {number} top
 * @param {number} height of the screen
 * @param {[number, number]} span
 */
export function nearestShowing(top, height, [from, to]) {
  return Math.max(Math.min(from, to - height), Math.min(top, Math.max(from, to - height)));
}
