// Draws one row.

import { h } from '../ui/dom.js';
import { formatBytes, formatCount, plural } from '../ui/format.js';
import { documentText } from '../ui/text.js';

/** @typedef {import('./pager.js').Row} Row */

/**
 * @typedef {object} Content
 * @property {(node: number) => import('./values.js').Value | undefined} value
 * @property {import('../state.js').Highlighter | null} highlight
 */

const CLUSTER_COLORS = 8;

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
export function isElement(label) {
  return !/^[@#?]/.test(label);
}

/**
 * Fills a row's element.
 * @param {HTMLElement} element
 * @param {Row} row
 * @param {Content} content
 */
export function drawRow(element, row, content) {
  element.ariaLevel = String(row.depth);
  element.ariaPosInSet = String(row.rank + 1);
  element.ariaSetSize = String(row.siblings);
  element.ariaExpanded = row.children ? String(row.open === true) : null;
  element.replaceChildren(
    row.cluster ? clusterMark(row.cluster) : '',
    h('span', { class: 'tree-indent', 'aria-hidden': true, 'data-depth': formatCount(row.depth) }),
    h('span', { class: 'tree-twisty', 'aria-hidden': true }),
    h('span', { class: 'tree-source' }, isElement(row.label) ? tag(row, content) : leaf(row, content)),
    row.children && !row.open ? h('span', { class: 'tree-count' }, ' ', plural(row.children, 'child', 'children')) : '',
  );
}

/**
 * @param {Row} row
 * @param {Content} content
 */
function tag(row, content) {
  const { node, label, attributes = [], text, children } = row;
  return [
    '<',
    name('tree-element', label, content),
    ...attributes.flatMap((attributeLabel, i) => [' ', attribute(node + 1 + i, attributeLabel, content)]),
    text || children ? '>' : '/>',
    text && h('span', { 'data-part': lastNode(row) }, value('tree-text', lastNode(row), content)),
    text && h('span', { 'aria-hidden': true }, '</', documentText(label), '>'),
  ];
}

/**
 * @param {Row} row
 * @param {Content} content
 */
function leaf({ node, label }, content) {
  if (label.startsWith('@')) return [attribute(node, label, content)];
  if (label.startsWith('?')) return ['<?', name('tree-element', label.slice(1), content), ' ', value('tree-note', node, content), '?>'];
  if (label === '#comment') return ['<!-- ', value('tree-note', node, content), ' -->'];
  return [value(label === '#text' ? 'tree-text' : 'tree-note', node, content)];
}

/**
 * @param {number} node
 * @param {string} label
 * @param {Content} content
 */
function attribute(node, label, content) {
  return h('span', { 'data-part': node }, name('tree-attribute', label.slice(1), content), '="', value('tree-value', node, content), '"');
}

/**
 * @param {string} className
 * @param {string} text
 * @param {Content} content
 */
function name(className, text, { highlight }) {
  const element = documentText(text, { marks: highlight?.(text) });
  element.className = className;
  return element;
}

/**
 * @param {string} className
 * @param {number} node
 * @param {Content} content
 */
function value(className, node, content) {
  const found = content.value(node);
  if (!found) return h('span', { class: 'tree-pending' });
  if (found.error) return h('span', { class: 'tree-damaged', title: found.error }, 'unreadable');
  const element = name(className, className === 'tree-value' ? found.text : oneLine(found.text), content);
  return found.size ? h('span', {}, element, '… ', h('span', { class: 'tree-size' }, formatBytes(found.size))) : element;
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
