// Draws one row.

import { h } from '../ui/dom.js';
import { formatBytes, formatCount, plural } from '../ui/format.js';
import { options } from './options.js';
import { drawPiece, Marks, trimmed } from './pieces.js';

/** @import { Row } from './pager.js' */
/** @import { Piece } from './pieces.js' */
/** @import { Nodes, Preview, Value, Values } from './values.js' */
/** @typedef {{values: Values<'values'>, previews: Values<'previews'>}} Content */

const CLUSTER_COLORS = 8;

// An attribute whose name and value are no wider than this, in letters, moves to the next line whole.
const [UNBROKEN_NAME, UNBROKEN_VALUE] = [24, 40];

/** The width in which such an attribute is sure to fit, with the twisty and the margins of its row. */
export const UNBROKEN_PX = 680;

/**
 * Returns the nodes whose values a row shows.
 * @param {Row} row
 * @returns {Nodes[]}
 */
export function valuedNodes(row) {
  return row.pieces.filter(({ value }) => value).map(({ node = row.node }) => ({ node, last: node }));
}

/** @param {Row} row */
export function hasPreview(row) {
  return Boolean(row.prose || (row.children && !row.open && options.previews.get()));
}

/** A row's element. It lives for as long as the row is in view, and is changed as little as can be. */
export class RowView {
  element = h('div', { class: 'tree-row' });
  #indent = h('span', { class: 'tree-indent', 'aria-hidden': true });
  #key = '';
  #marks = new Marks();
  /** The places of the row's values, and what each shows. @type {{node: number, style: Piece['style'], element: Element, value?: Value}[]} */
  #slots = [];
  /** @type {{element: HTMLElement, value?: Preview} | undefined} */
  #preview;

  /** @param {Row} row */
  constructor(row) {
    this.row = row;
  }

  /**
   * Draws the labels, and leaves places for the rest.
   * @param {Row} row
   */
  drawLabels(row) {
    const key = JSON.stringify({ ...row, pieces: row.pieces.length, preview: hasPreview(row) });
    if (key === this.#key && !this.#marks.changed()) return;
    this.row = row;
    this.#key = key;
    this.#marks = new Marks();
    this.#slots = [];
    this.#preview = hasPreview(row) ? { element: h('span', { class: row.prose ? 'tree-prose' : 'tree-glimpse' }) } : undefined;
    const content = this.#draw(h('span', { class: 'tree-content' }), row.pieces);
    const closed = Boolean(row.children) && !row.open && !row.prose;
    if (row.prose) content.append(this.#preview?.element ?? '');
    this.#indent.dataset.depth = formatCount(row.depth);
    this.element.replaceChildren(
      ...(row.cluster ? [clusterMark(row.cluster)] : []),
      this.#indent,
      h('span', { class: row.children ? `tree-twisty ${row.open ? 'open' : 'closed'}` : 'tree-twisty', 'aria-hidden': true }),
      h('span', { class: 'tree-body' }, content, closed && h('span', { class: 'tree-tail' }, this.#preview?.element, count(row))),
    );
  }

  /**
   * On the row itself this would be inherited, and no two rows could share their styles.
   * @param {number} level
   */
  indent(level) {
    this.#indent.style.setProperty('--level', String(level));
  }

  /** @param {Content} content */
  drawContent({ values, previews }) {
    for (const slot of this.#slots) {
      const value = values.get(slot.node);
      if (!value || value === slot.value) continue;
      const element = drawValue(value, slot, this.#marks);
      if (value.size || isWider(value.text, UNBROKEN_VALUE)) slot.element.parentElement?.classList.remove('unbroken');
      slot.element.replaceWith(element);
      Object.assign(slot, { element, value });
    }
    const value = this.#preview && previews.get(this.row.node);
    if (!this.#preview || !value || value === this.#preview.value) return;
    this.#preview.value = value;
    this.#preview.element.replaceChildren(value.error ? unreadable(value.error) : '');
    this.#draw(this.#preview.element, value.pieces ?? []);
  }

  /**
   * Draws pieces. Those of a node that shares the row go in one span, by which it can be selected.
   * @param {HTMLElement} parent
   * @param {Piece[]} pieces
   */
  #draw(parent, pieces) {
    let part = parent;
    for (const [i, piece] of pieces.entries()) {
      const { node = this.row.node, style } = piece;
      if (piece.node !== pieces[i - 1]?.node) {
        // A glimpse of a child that has a row of its own is no part of this one.
        const shares = node > this.row.node && node <= this.row.last;
        part = shares ? parent.appendChild(newPart(node, piece)) : parent;
      }
      part.append(piece.value ? this.#slot(style, node) : drawPiece(piece, node, this.#marks));
    }
    return parent;
  }

  /**
   * @param {Piece['style']} style
   * @param {number} node
   */
  #slot(style, node) {
    const element = document.createElement('span');
    element.className = 'tree-pending';
    this.#slots.push({ node, style, element });
    return element;
  }
}

/**
 * A screen has hundreds of these, which is too many for `h`.
 * @param {number} node
 * @param {Piece} first
 */
function newPart(node, { style, text = '' }) {
  const part = document.createElement('span');
  part.setAttribute('data-part', String(node));
  if (style === 'attribute' && !isWider(text, UNBROKEN_NAME)) part.className = 'unbroken';
  return part;
}

/**
 * Takes what is not Latin, Greek or Cyrillic text to be twice as wide as a letter.
 * @param {string} text
 * @param {number} letters
 */
function isWider(text, letters) {
  return text.length > letters || (text.length > letters / 2 && /[^ -~\u00c0-\u04ff]/.test(text));
}

/**
 * @param {Value} value
 * @param {{style: Piece['style'], node: number}} slot
 * @param {Marks} marks
 */
function drawValue({ text, size, from, more, error }, { style, node }, marks) {
  if (error) return unreadable(error);
  const drawn = drawPiece({ style, text: trimmed(text, style) }, node, marks);
  if (!size && typeof drawn !== 'string') return drawn;
  return h('span', {}, from ? '…' : '', drawn, size !== undefined && [more ? '… ' : ' ', h('span', { class: 'tree-size' }, formatBytes(size))]);
}

/** @param {string} error */
function unreadable(error) {
  return h('span', { class: 'tree-damaged', title: error }, 'unreadable');
}

/** @param {Row} row */
function count({ children = 0, unit, pieces }) {
  if (children === 1 && pieces[0].style === 'file') return '';
  return h('span', { class: 'tree-count' }, ' ', unit ? plural(children, unit) : plural(children, 'child', 'children'));
}

/** @param {NonNullable<Row['cluster']>} cluster */
function clusterMark({ number, port }) {
  const title = `Cluster ${formatCount(number)}${port ? ', port' : ''}`;
  const mark = h('span', { class: port ? 'tree-cluster port' : 'tree-cluster', role: 'img', title, 'aria-label': title }, number);
  mark.style.setProperty('--cluster', `var(--cat-${(number % CLUSTER_COLORS) + 1})`);
  return mark;
}
