/** Where the columns of a grid lie from left to right, so that only those in view need be drawn. */
export class Tracks {
  /** Each column's left edge, and then the right edge of the last. */
  #edges = [0];

  /** @param {number[]} widths */
  constructor(widths) {
    for (const width of widths) this.#edges.push(this.total + width);
  }

  get total() {
    return this.#edges[this.#edges.length - 1];
  }

  /** @param {number} index may be the number of columns */
  left(index) {
    return this.#edges[index];
  }

  /**
   * Returns the columns [from, to) that show between two offsets.
   * @param {number} left
   * @param {number} right
   */
  between(left, right) {
    const from = this.#edges.findLastIndex((edge) => edge <= left);
    const to = this.#edges.findIndex((edge) => edge >= right);
    const count = this.#edges.length - 1;
    return { from: Math.max(0, Math.min(from, count)), to: to < 0 ? count : to };
  }

  /**
   * Returns the place, from 0 to the number of columns, of the edge nearest an offset.
   * @param {number} offset
   */
  nearestEdge(offset) {
    const index = this.#edges.findIndex((edge, i) => offset < (edge + (this.#edges[i + 1] ?? Infinity)) / 2);
    return Math.max(0, index);
  }
}
