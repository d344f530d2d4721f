// The Tree view: the rows, with the breadcrumb and the controls above them.

import { current, lastMove, painted, sourcePlace } from '../state.js';
import { h } from '../ui/dom.js';
import { showError } from '../ui/notices.js';
import { breadcrumb } from './breadcrumb.js';
import { controls } from './controls.js';
import { listenForKeys } from './keys.js';
import { offerMenu } from './menu.js';
import { Tree } from './tree.js';

// Most answers take a frame. Only a wait longer than this is worth a notice.
const PATIENCE_MS = 400;

/**
 * @param {object} shell
 * @param {import('../ui/observable.js').Observable<any>} shell.opening is set while a document is being read
 * @param {() => void} shell.reopen opens the current document's address afresh
 * @param {() => import('./pager.js').Place | undefined} shell.place gives the place in the current document
 */
export function treePanel({ opening, reopen, place }) {
  const tree = new Tree((error, retry) => {
    const replaced = error instanceof Error && 'code' in error && error.code === 'changed';
    const remedy = replaced ? { label: 'Open it again', run: reopen } : undefined;
    showError(error, { title: `Could not read part of ${current.get()?.name}`, retry, remedy });
  });
  listenForKeys(tree);
  offerMenu(tree);
  const bar = h('div', { class: 'bar tree-bar' }, breadcrumb(), controls(tree));
  const element = h('div', { class: 'tree-panel' }, bar, tree.element, waitingNotice());

  current.subscribe((session) => {
    element.hidden = !session;
    tree.show(session, place());
    // The button that opened the document may be gone. An embedded page leaves the focus to its host.
    if (session && document.activeElement === document.body && window === window.top) tree.focus();
  });
  lastMove.subscribe((move) => {
    if (move?.kind !== 'reveal') return;
    tree.act({ verb: 'reveal', node: move.node });
    if (move.focus) tree.focus();
  });
  // The user may come back to the tree before the Source view has even loaded.
  sourcePlace.subscribe((wish) => wish && tree.act({ verb: 'reveal', node: wish.node }));
  for (const cause of [opening, tree.ready]) {
    cause.subscribe(() => (tree.viewport.ariaBusy = String(opening.get() !== null || !tree.ready.get())));
  }
  return element;
}

function waitingNotice() {
  const element = h('div', { class: 'tree-waiting', hidden: true }, 'Reading…');
  let timer = 0;
  painted.subscribe((atRest) => {
    clearTimeout(timer);
    // Any change to the page in answer to a key has the browser hold the rows back until the next frame.
    if (!element.hidden) element.hidden = true;
    if (!atRest) timer = window.setTimeout(() => (element.hidden = false), PATIENCE_MS);
  });
  return element;
}
