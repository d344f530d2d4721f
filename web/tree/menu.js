// The context menu of a row, and copying it.

import { current, searchWithin, selected, showInSource, showTable } from '../state.js';
import { getParam } from '../ui/address.js';
import { copy, copyPath, copyText, subtreesExport, valueExport } from '../ui/export.js';
import { openMenu } from '../ui/popup.js';
import { follow } from '../ui/scroller.js';
import { addShortcut, keyName } from '../ui/shortcuts.js';
import { select } from './pager.js';
import { valuedNodes } from './row.js';
import { ALL_LEVELS } from './tree.js';

/** @import { Session } from '../state.js' */
/** @import { Row } from './pager.js' */
/** @import { Tree } from './tree.js' */

const LONG_PRESS_MS = 500;
// A finger that strays further than this is scrolling.
const SLOP_PX = 10;

/** @param {Tree} tree */
export function offerMenu(tree) {
  const { viewport } = tree;
  addShortcut({ group: 'Tree', keys: ['Ctrl+c'], label: 'Copy the selected node' });
  addShortcut({ group: 'Tree', keys: ['Shift+F10'], label: 'Open the menu of the selected node' });

  viewport.addEventListener('keydown', (event) => {
    const [key, session, node] = [keyName(event), current.get(), selected.get()];
    if (key === 'Shift+F10') openAtActiveRow(tree);
    else if (key === 'Ctrl+c' && session?.complete && node !== null && !hasSelectedText(viewport)) copyNode(session, node);
    else return;
    event.preventDefault();
  });
  viewport.addEventListener('contextmenu', (event) => {
    // The browser's own menu copies words that were selected with the mouse, and Shift asks for it anyway.
    if (event.button === 2 && (event.shiftKey || hasSelectedText(viewport))) return;
    event.preventDefault();
    if (event.target !== viewport) openAtPointer(tree, event);
    else if (event.button !== 2) openAtActiveRow(tree); // The menu key sends this event to what has the focus.
  });
  // Safari sends no such event for a long press.
  viewport.addEventListener('pointerdown', (down) => {
    if (down.pointerType === 'mouse') return;
    const timer = setTimeout(openAtPointer, LONG_PRESS_MS, tree, down);
    const cancel = () => clearTimeout(timer);
    follow(down, ({ x, y }) => Math.hypot(x - down.x, y - down.y) > SLOP_PX && cancel(), cancel, cancel);
  });
  // Lifting the finger must not count as a tap beside the menu, which would close it.
  viewport.addEventListener('touchend', (event) => event.cancelable && isMenuOpen() && event.preventDefault());
}

function isMenuOpen() {
  return document.querySelector('dialog[open]') !== null;
}

/** @param {HTMLElement} viewport */
function hasSelectedText(viewport) {
  const selection = getSelection();
  return selection?.type === 'Range' && viewport.contains(selection.anchorNode);
}

/**
 * @param {Tree} tree
 * @param {MouseEvent} event
 */
function openAtPointer(tree, { x, y }) {
  if (isMenuOpen()) return; // A long press may come both ways.
  // What was first pressed may since have been drawn again.
  const target = document.elementFromPoint(x, y);
  // The menu is of the row, unless it is asked for on the part that is selected.
  const row = target && tree.pick(target.closest('.selected') ?? target.closest('.tree-row'));
  if (row) open(tree, row, { x, y });
}

/** @param {Tree} tree */
function openAtActiveRow(tree) {
  const active = tree.activeRow();
  if (!active) {
    if (selected.get()) tree.act({ verb: 'reveal' });
    return;
  }
  if (!selected.get()) select(active.row.node, 'pick');
  const { left, bottom } = (active.element.querySelector('.selected, .tree-twisty') ?? active.element).getBoundingClientRect();
  open(tree, active.row, { x: left, y: Math.max(bottom, tree.viewport.getBoundingClientRect().top) });
}

/**
 * @param {Tree} tree
 * @param {Row} row that of the selected node
 * @param {{x: number, y: number}} point
 */
function open(tree, row, point) {
  const session = current.get();
  const node = selected.get();
  if (!session || node === null) return;
  const disabled = !session.complete;
  const whole = getParam('embed') === null;
  const valued = node !== row.node || row.prose || row.text || valuedNodes(row).some((value) => value.node === node);
  /** @param {number} n */
  const levels = (n) => () => tree.act({ verb: 'levels', node: row.node, n });
  tree.focus();
  openMenu(point, 'Node', [
    [
      { label: `Copy ${session.info.format.title}`, icon: 'copy', hint: 'Ctrl+C', disabled, run: () => copyNode(session, node) },
      valued && { label: 'Copy value', disabled, run: () => copy(session, valueExport(session, node)) },
      { label: 'Copy path', disabled, run: () => copyPath(session, node) },
      { label: 'Copy link', run: () => copyText('link', linkTo(node)) },
    ],
    row.children
      ? [
          { label: 'Expand subtree', icon: 'plus', hint: 'Shift+→', run: levels(ALL_LEVELS) },
          { label: 'Collapse subtree', icon: 'minus', hint: 'Shift+←', disabled: !row.open, run: levels(0) },
        ]
      : [],
    whole
      ? [
          { label: 'Search here', icon: 'search', run: () => searchWithin(node) },
          { label: 'Table of these', icon: 'table', disabled, run: () => showTable({ kind: 'siblings', node: row.node }) },
          { label: 'Show in source', icon: 'code', run: () => showInSource({ node }) },
        ]
      : [],
  ]);
}

/**
 * @param {Session} session
 * @param {number} node
 */
function copyNode(session, node) {
  return copy(session, subtreesExport(session, { kind: 'single', node }, `node-${node}`));
}

/** @param {number} node */
function linkTo(node) {
  const url = new URL(location.href);
  // The address trails a run of arrow keys.
  if (getParam('node') !== String(node)) url.searchParams.set('node', String(node));
  return url.href;
}
