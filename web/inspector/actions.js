// The ways to take the selected node out.

import { current, selected, showTable } from '../state.js';
import { h } from '../ui/dom.js';
import { copy, download, indenting, saveDocument, subtreesExport } from '../ui/export.js';
import { icon } from '../ui/icons.js';
import { showError } from '../ui/notices.js';

export { copyPath } from '../ui/export.js';

/** @import { Session } from '../engine/index.js' */
/** @typedef {(session: Session, node: number) => unknown} Action */

/**
 * Makes a listener that acts on the selection, even if the panel has not caught up with it.
 * @param {Action} act
 */
export function onSelection(act) {
  return () => {
    const session = current.get();
    if (session) act(session, selected.get() ?? 0);
  };
}

/**
 * @param {import('./summary.js').Facts} facts
 * @param {import('./parts.js').Showing} showing
 */
export function actions({ leaf, depth, children, siblings, format }, { session: { complete }, signal }) {
  const { title } = format;
  /** @type {(name: Parameters<typeof icon>[0], face: string, label: string, act: Action, able?: boolean) => HTMLElement} */
  const button = (name, face, label, act, able = true) =>
    h('button', { type: 'button', class: 'button', title: label, 'aria-label': label, disabled: !(able && complete), onclick: onSelection(act) }, icon(name), face);
  /** @type {HTMLInputElement} */
  const indent = h('input', { type: 'checkbox', 'aria-label': `Indent the ${title}`, onchange: () => indenting.set(indent.checked) });
  signal.addEventListener('abort', indenting.subscribe((on) => (indent.checked = on))); // Menus elsewhere have the same switch.
  return h(
    'div',
    { class: 'inspector-actions', role: 'group', 'aria-label': 'Take out' },
    button('copy', 'Copy', `Copy ${title}`, (session, node) => copy(session, subtree(session, node, format))),
    button('download', 'Download', `Download ${title}`, (session, node) => download(session, subtree(session, node, format))),
    h('label', { title: `Lays out the ${title} that is copied or downloaded` }, indent, 'Indent'),
    button('table', 'Children', 'Children table', childrenTable, children > 1),
    button('table', 'Siblings', 'Siblings table', (_, node) => showTable({ kind: 'siblings', node }), !leaf && (depth > 1 || siblings > 0)),
    button('file', 'Save', 'Save document as a blob', saveDocument),
  );
}

/** @type {Action} */
export function copySubtree(session, node) {
  return copy(session, subtree(session, node));
}

/**
 * @param {Session} session
 * @param {number} node
 * @param {Session['info']['format']} [format]
 */
function subtree(session, node, format) {
  return subtreesExport(session, { kind: 'single', node }, node === 0 ? '' : `node-${node}`, format);
}

/** @type {Action} */
export function childrenTable(session, node) {
  return import('../table/records.js')
    .then(({ showChildren }) => showChildren(session, node))
    .catch((error) => showError(error, { title: 'Could not open the table' }));
}
