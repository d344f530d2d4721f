import { reveal } from '../state.js';
import { h } from '../ui/dom.js';
import { formatCount } from '../ui/format.js';
import { VirtualList } from '../ui/list.js';
import { Loader } from '../ui/loader.js';
import { documentText, visibleText } from '../ui/text.js';

/** @import { Session } from '../engine/index.js' */
/** @import { Fault } from '../ui/fault.js' */
/** @typedef {import('../engine/calls.js').inspect.Attribute} Attribute */

/** How many attributes show without scrolling. */
export const ATTRIBUTE_ROWS = 8;

/**
 * Lists any number of attributes. Choosing one selects it, which shows its whole value.
 * @param {Session} session
 * @param {number} node
 * @param {number} count
 * @param {Attribute[]} first the ones that show at first
 * @param {Fault} fault
 */
export function attributesSection(session, node, count, first, fault) {
  /** @type {Loader<Attribute>} */
  const loader = new Loader({
    count,
    fetch: async (from, to) => (to <= first.length ? first.slice(from, to) : session.call('attributes', { node, from, to })),
    onLoad: () => list.refresh(),
    onError: fault.show,
  });
  const list = new VirtualList({
    label: 'Attributes',
    renderRow: (index) => row(loader.get(index)),
    onRange: (from, to) => loader.want(from, to),
    onActivate: (index) => reveal(node + 1 + index),
  });
  list.setCount(count);
  const frame = h('div', { class: 'inspector-attributes' }, list.element);
  frame.style.setProperty('--rows', String(Math.min(count, ATTRIBUTE_ROWS)));
  return h(
    'div',
    { class: 'inspector-section' },
    h(
      'div',
      { class: 'inspector-heading' },
      h('h3', { class: 'caption' }, 'Attributes'),
      h('span', { class: 'muted' }, formatCount(count)),
    ),
    frame,
  );
}

/** @param {Attribute | undefined} attribute */
function row(attribute) {
  if (!attribute) return h('div', { class: 'inspector-attribute mono muted' }, '…');
  const value = attribute.cut ? `${attribute.value}…` : attribute.value;
  return h(
    'div',
    { class: 'inspector-attribute mono', title: visibleText(`${attribute.name}="${value}"`) },
    h('span', { class: 'truncate' }, documentText(attribute.name)),
    ' ',
    h('span', { class: 'truncate' }, documentText(value)),
  );
}
