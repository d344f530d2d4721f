// Draws the result of an expression that gives values instead of nodes.

import { h } from '../ui/dom.js';
import { VirtualList } from '../ui/list.js';
import { documentText, visibleText } from '../ui/text.js';

/**
 * @param {string} value
 * @param {boolean} multiline
 */
export function valueText(value, multiline) {
  return value === '' ? h('i', { class: 'muted' }, 'the empty string') : documentText(value, { multiline });
}

/** @param {string[]} values */
export function valueList(values) {
  const list = new VirtualList({
    label: 'Values',
    renderRow: (i) => h('div', { class: 'search-hit', title: visibleText(values[i]) }, h('span', { class: 'truncate mono' }, valueText(values[i], false))),
  });
  list.setCount(values.length);
  return list;
}
