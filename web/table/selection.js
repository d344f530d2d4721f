/** The row of the headers, which the keys reach but no range includes. */
export const HEADER = -1;

/** @typedef {{row: number, column: number}} Place */
/** @typedef {{fromRow: number, toRow: number, fromColumn: number, toColumn: number}} Range each `to` is left out */

/** A rectangle of cells, between the one where it began and the active one. */
export class Selection {
  /** @type {Place} */
  active = { row: 0, column: 0 };
  #anchor = this.active;
  #rows = 0;
  #columns = 0;

  /**
   * @param {number} rows
   * @param {number} columns
   */
  resize(rows, columns) {
    this.#rows = rows;
    this.#columns = columns;
    this.active = this.#clamp(this.active);
    this.#anchor = this.#clamp(this.#anchor);
  }

  /**
   * @param {Place} place which may lie outside the grid
   * @param {boolean} [extend] keeps the cell where the selection began
   */
  moveTo(place, extend = false) {
    extend &&= this.#anchor.row !== HEADER;
    this.active = this.#clamp(extend ? { ...place, row: Math.max(0, place.row) } : place);
    if (!extend) this.#anchor = this.active;
  }

  selectAll() {
    this.moveTo({ row: Infinity, column: Infinity });
    this.moveTo({ row: 0, column: 0 }, true);
  }

  /** @returns {Range | undefined} */
  get range() {
    const [a, b] = [this.#anchor, this.active];
    if (b.row === HEADER || this.#rows === 0 || this.#columns === 0) return undefined;
    return {
      fromRow: Math.min(a.row, b.row),
      toRow: Math.max(a.row, b.row) + 1,
      fromColumn: Math.min(a.column, b.column),
      toColumn: Math.max(a.column, b.column) + 1,
    };
  }

  /** @param {Place} place */
  has({ row, column }) {
    const { range } = this;
    return range !== undefined && row >= range.fromRow && row < range.toRow && column >= range.fromColumn && column < range.toColumn;
  }

  /**
   * An empty grid keeps row 0, since its rows may be still to come.
   * @param {Place} place
   */
  #clamp({ row, column }) {
    return {
      row: Math.max(HEADER, Math.min(row, Math.max(0, this.#rows - 1))),
      column: Math.max(0, Math.min(column, this.#columns - 1)),
    };
  }
}
