// Draws one row.

import { h } from '../ui/dom.js';
import { formatBytes, formatCount, plural } from '../ui/format.js';
import { documentText } from '../ui/text.js';

/** @typedef {import('./pager.js').Row} Row */
/** @typedef {import('./values.js').Value} Value */

const CLUSTER_COLORS = 8;

// Text that needs no isolation, which would put its whole row through the bidirectional algorithm.
const PLAIN = /^[ -~]*$/;

/**
 * Returns the last node that a row shows. It shows all from its own node to that one.
 * @param {Row} row
 */
export function lastNode({ node, attributes = [], text }) {
  return node + attributes.length + (text ? 1 : 0);
}

/**
 * Returns the nodes whose values a row shows.
 * @param {Row} row
 */
export function valuedNodes(row) {
  if (!isElement(row.label)) return [row.node];
  return Array.from({ length: lastNode(row) - row.node }, (_, i) => row.node + 1 + i);
}

/** @param {string} label */
function isElement(label) {
  return !/^[@#?]/.test(label);
}

/** A row's element. It lives for as long as the row is in view, and is changed as little as can be. */
export class RowView {
  element = h('div', { class: 'tree-row', role: 'treeitem', tabindex: -1 });
  #key = '';
  /** @type {import('../state.js').Highlighter | null} */
  #highlight = null;
  /** The places of the row's values, and what each shows. @type {{node: number, kind: string, element: HTMLElement, value?: Value}[]} */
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
      h('span', {}, isElement(row.label) ? this.#tag(row) : this.#leaf(row)),
      row.children && !row.open ? h('span', { class: 'tree-count' }, ' ', plural(row.children, 'child', 'children')) : '',
    );
  }

  /** @param {import('./values.js').Values} values */
  drawValues(values) {
    for (const slot of this.#slots) {
      const value = values.get(slot.node);
      if (!value || value === slot.value) continue;
      const element = this.#value(slot.kind, value);
      slot.element.replaceWith(element);
      Object.assign(slot, { element, value });
    }
  }

  /** @param {Row} row */
  #tag(row) {
    const { node, label, attributes = [], text, children } = row;
    return [
      '<',
      this.#text('tree-element', label),
      ...attributes.flatMap((name, i) => [' ', this.#attribute(node + 1 + i, name)]),
      text || children ? '>' : '/>',
      text && h('span', { 'data-part': lastNode(row) }, this.#slot('tree-text', lastNode(row))),
      text && h('span', { 'aria-hidden': true }, '</', PLAIN.test(label) ? label : documentText(label), '>'),
    ];
  }

  /** @param {Row} row */
  #leaf({ node, label }) {
    if (label.startsWith('@')) return [this.#attribute(node, label)];
    if (label.startsWith('?')) return ['<?', this.#text('tree-element', label.slice(1)), ' ', this.#slot('tree-note', node), '?>'];
    if (label === '#comment') return ['<!-- ', this.#slot('tree-note', node), ' -->'];
    return [this.#slot(label === '#text' ? 'tree-text' : 'tree-note', node)];
  }

  /**
   * @param {number} node
   * @param {string} label
   */
  #attribute(node, label) {
    return h('span', { 'data-part': node }, this.#text('tree-attribute', label.slice(1)), '="', this.#slot('tree-value', node), '"');
  }

  /**
   * @param {string} kind the class that colours the value
   * @param {number} node
   */
  #slot(kind, node) {
    const element = document.createElement('span');
    element.className = 'tree-pending';
    this.#slots.push({ node, kind, element });
    return element;
  }

  /**
   * @param {string} kind
   * @param {Value} value
   */
  #value(kind, { text, size, error }) {
    if (error) return h('span', { class: 'tree-damaged', title: error }, 'unreadable');
    const element = this.#text(kind, kind === 'tree-value' ? text : oneLine(text));
    return size ? h('span', {}, element, '… ', h('span', { class: 'tree-size' }, formatBytes(size))) : element;
  }

  /**
   * @param {string} kind
   * @param {string} text
   */
  #text(kind, text) {
    const marks = this.#highlight?.(text);
    const plain = !marks?.length && PLAIN.test(text);
    const element = plain ? document.createElement('span') : documentText(text, { marks });
    if (plain) element.textContent = text;
    element.className = kind;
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
