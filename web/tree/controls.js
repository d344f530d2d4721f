// The buttons above the rows.

import { current, selected } from '../state.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { openMenu } from '../ui/popup.js';
import { addShortcut } from '../ui/shortcuts.js';
import { openGoToDialog } from './goto.js';
import { options } from './options.js';
import { ALL_LEVELS } from './tree.js';

/** @typedef {import('./tree.js').Tree} Tree */

const SWITCHES = /** @type {const} */ ([
  [options.wrap, 'Wrap long rows'],
  [options.previews, 'Preview collapsed rows'],
  [options.prose, 'Read mixed content as prose'],
  [options.pinned, 'Pin ancestors'],
  [options.comments, 'Show comments'],
  [options.clusters, 'Mark clusters'],
]);

/** @param {Tree} tree */
export function controls(tree) {
  const expandAll = () => expandDocument(tree, ALL_LEVELS);
  const collapseAll = () => expandDocument(tree, 1);
  const when = () => current.get() !== null && tree.element.checkVisibility();
  addShortcut({ group: 'Tree', keys: ['+'], label: 'Expand all', run: expandAll, when });
  addShortcut({ group: 'Tree', keys: ['-'], label: 'Collapse all but the root', run: collapseAll, when });
  addShortcut({ group: 'Tree', keys: ['Ctrl+g'], label: 'Go to a path or a node number', run: openGoToDialog, when });
  addShortcut({ group: 'Tree', keys: ['Alt+z'], label: 'Wrap long rows, or not', run: () => options.wrap.set(!options.wrap.get()), when });

  /** @type {import('../ui/popup.js').MenuItem[]} */
  const commands = [
    { label: 'Expand all', hint: '+', run: expandAll },
    { label: 'Collapse all', hint: '−', run: collapseAll },
    { label: 'Depth…', run: () => openDepthDialog(tree) },
    { label: 'Go to…', hint: 'Ctrl+G', run: openGoToDialog },
  ];
  const buttons = h('div', { class: 'tree-commands' }, commands.map(({ label, run }) => button(label, run)));
  // A narrow tree has no room for the buttons.
  const view = button('View', () => openMenu(view, 'View', [buttons.checkVisibility() ? [] : commands, SWITCHES.map(switchItem)]));
  view.ariaHasPopup = 'dialog';
  view.append(icon('down'));
  return h('div', { class: 'tree-controls' }, buttons, view);
}

/**
 * @param {(typeof SWITCHES)[number]} entry
 * @returns {import('../ui/popup.js').MenuItem}
 */
function switchItem([option, label]) {
  return { label, checked: option.get(), stays: true, run: () => option.set(!option.get()) };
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
 * @param {() => unknown} onclick
 */
function button(label, onclick) {
  return h('button', { type: 'button', class: 'button quiet', onclick }, label);
}
