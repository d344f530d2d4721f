// The buttons above the rows.

import { current, selected } from '../state.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { addShortcut } from '../ui/shortcuts.js';
import { openGoToDialog } from './goto.js';
import { ALL_LEVELS } from './tree.js';

/** @typedef {import('./tree.js').Tree} Tree */

/** @param {Tree} tree */
export function controls(tree) {
  const expandAll = () => expandDocument(tree, ALL_LEVELS);
  const collapseAll = () => expandDocument(tree, 1);
  const when = () => current.get() !== null && tree.element.checkVisibility();
  addShortcut({ group: 'Tree', keys: ['+'], label: 'Expand all', run: expandAll, when });
  addShortcut({ group: 'Tree', keys: ['-'], label: 'Collapse all but the root', run: collapseAll, when });
  addShortcut({ group: 'Tree', keys: ['Ctrl+g'], label: 'Go to a path or a node number', run: openGoToDialog, when });

  const marks = h('input', { type: 'checkbox', role: 'switch' });
  marks.addEventListener('change', () => tree.clusters.set(marks.checked));
  const title = 'Shows the cluster that holds each row’s node in the blob. A diamond marks a port.';
  return h(
    'div',
    { class: 'tree-controls' },
    button('Expand all', expandAll),
    button('Collapse all', collapseAll),
    button('Depth…', () => openDepthDialog(tree)),
    button('Go to…', openGoToDialog),
    h('label', { class: 'button quiet', title }, marks, 'Mark clusters'),
  );
}

/**
 * @param {Tree} tree
 * @param {number} levels below the root element
 */
function expandDocument(tree, levels) {
  tree.act({ verb: 'levels', node: 0, n: levels === ALL_LEVELS ? levels : levels + 1 });
}

/** @param {Tree} tree */
function openDepthDialog(tree) {
  const levels = h('input', { class: 'field', type: 'number', min: 0, max: 1e9, value: 2, placeholder: 'all' });
  const scope = h(
    'select',
    { class: 'field' },
    h('option', { value: 'document' }, 'the root element'),
    h('option', { value: 'selected', disabled: !selected.get() }, 'the selected node'),
  );
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
    const n = levels.value === '' ? ALL_LEVELS : levels.valueAsNumber;
    if (scope.value === 'document') expandDocument(tree, n);
    else tree.act({ verb: 'levels', n });
    tree.focus();
  };
  const dialog = openDialog(
    'Expand to a depth',
    h(
      'form',
      { class: 'tree-depth', onsubmit },
      h('label', {}, 'Levels', levels),
      h('label', {}, 'Below', scope),
      h('button', { class: 'button primary' }, 'Apply'),
    ),
    h('p', { class: 'muted' }, 'Deeper levels collapse. Leave the number out to expand them all, or enter 0 to collapse them all.'),
  );
  levels.focus();
  levels.select();
}

/**
 * @param {string} label
 * @param {() => void} onclick
 */
function button(label, onclick) {
  return h('button', { type: 'button', class: 'button quiet', onclick }, label);
}
