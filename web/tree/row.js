// Draws one row.

import { h } from '../ui/dom.js';
import { formatBytes, formatCount, plural } from '../ui/format.js';
import { documentText } from '../ui/text.js';

/** @typedef {import('./pager.js').Row} Row */
/** @typedef {import('./values.js').Value} Value */

const CLUSTER_COLORS = 8;

// Text that needs no isolation, which would put its whole row through the bidirectional algorithm.
const PLAIN = /^[ -~]*$/;

/** The styles whose line breaks are only layout. */
const PROSE = new Set(['text', 'note']);

/**
 * Returns the nodes whose values a row shows.
 * @param {Row} row
 */
export function valuedNodes(row) {
  return row.pieces.filter(({ value }) => value).map(({ node }) => node ?? row.node);
}

/** A row's element. It lives for as long as the row is in view, and is changed as little as can be. */
export class RowView {
  element = h('div', { class: 'tree-row', role: 'treeitem', tabindex: -1 });
  #key = '';
  /** @type {import('../state.js').Highlighter | null} */
  #highlight = null;
  /** The places of the row's values, and what each shows. @type {{node: number, style: string, element: HTMLElement, value?: Value}[]} */
  #slots = [];

  /**
   * Draws the labels, and leaves places for the values.
   * @param {Row} row
   * @param {import('../state.js').Highlighter | null} highlight
   */
  drawLabels(row, highlight) {
    const key = JSON.stringify(row);
    if (key === this.#key && highlight === this.#highlight) return;
    this.#key = key;
    this.#highlight = highlight;
    this.#slots = [];
    Object.assign(this.element, {
      id: `node-${row.node}`,
      ariaLevel: String(row.depth),
      ariaPosInSet: String(row.rank + 1),
      ariaSetSize: String(row.siblings),
      ariaExpanded: row.children ? String(row.open === true) : null,
    });
    this.element.replaceChildren(
      row.cluster ? clusterMark(row.cluster) : '',
      h('span', { class: 'tree-indent', 'aria-hidden': true, 'data-depth': formatCount(row.depth) }),
      h('span', { class: 'tree-twisty', 'aria-hidden': true }),
      this.#content(row),
      row.children && !row.open ? h('span', { class: 'tree-count' }, ' ', row.unit ? plural(row.children, row.unit) : plural(row.children, 'child', 'children')) : '',
    );
  }

  /** @param {import('./values.js').Values} values */
  drawValues(values) {
    for (const slot of this.#slots) {
      const value = values.get(slot.node);
      if (!value || value === slot.value) continue;
      const element = this.#value(slot.style, value, slot.node);
      slot.element.replaceWith(element);
      Object.assign(slot, { element, value });
    }
  }

  /**
   * Draws a row's pieces. Those of a node that shares the row go in one span, by which it can be selected.
   * @param {Row} row
   */
  #content(row) {
    const content = h('span');
    let part = content;
    for (const [i, piece] of row.pieces.entries()) {
      if (piece.node !== row.pieces[i - 1]?.node) {
        // A glimpse of a child that has a row of its own is no part of this one.
        part = piece.node && piece.node <= row.last ? content.appendChild(h('span', { 'data-part': piece.node })) : content;
      }
      part.append(this.#piece(piece, piece.node ?? row.node));
    }
    return content;
  }

  /**
   * @param {Row['pieces'][number]} piece
   * @param {number} node
   */
  #piece({ style = '', text = '', value }, node) {
    if (value) return this.#slot(style, node);
    if (style === 'echo') return h('span', { 'aria-hidden': true }, PLAIN.test(text) ? text : documentText(text));
    return style ? this.#text(style, text, node) : text;
  }

  /**
   * @param {string} style
   * @param {number} node
   */
  #slot(style, node) {
    const element = document.createElement('span');
    element.className = 'tree-pending';
    this.#slots.push({ node, style, element });
    return element;
  }

  /**
   * @param {string} style
   * @param {Value} value
   * @param {number} node
   */
  #value(style, { text, size, error }, node) {
    if (error) return h('span', { class: 'tree-damaged', title: error }, 'unreadable');
    const element = this.#text(style, PROSE.has(style) ? oneLine(text) : text, node);
    return size ? h('span', {}, element, '… ', h('span', { class: 'tree-size' }, formatBytes(size))) : element;
  }

  /**
   * @param {string} style
   * @param {string} text
   * @param {number} node
   */
  #text(style, text, node) {
    const marks = this.#highlight?.(text, node);
    const plain = !marks?.length && PLAIN.test(text);
    const element = plain ? document.createElement('span') : documentText(text, { marks });
    if (plain) element.textContent = text;
    element.className = `syntax-${style}`;
    return element;
  }
}

/**
 * Turns line breaks and the indentation round them into one space. The inspector has the exact text.
 * @param {string} text
 */
function oneLine(text) {
  return text.replace(/[ \t]*\n[ \t\n]*/g, ' ').replace(/^ +| +$/g, '');
}

/** @param {NonNullable<Row['cluster']>} cluster */
function clusterMark({ number, port }) {
  const title = `Cluster ${formatCount(number)}${port ? ', port' : ''}`;
  const mark = h('span', { class: port ? 'tree-cluster port' : 'tree-cluster', role: 'img', title, 'aria-label': title }, number);
  mark.style.setProperty('--cluster', `var(--cat-${(number % CLUSTER_COLORS) + 1})`);
  return mark;
}
