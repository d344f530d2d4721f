// The keys of the ARIA tree pattern, and a few for whole subtrees.

import { addShortcut, keyName } from '../ui/shortcuts.js';
import { ALL_LEVELS } from './tree.js';

/** @typedef {import('./pager.js').Action} Action */

// Letters that follow each other within this time make one name.
const TYPING_MS = 700;

/** @param {import('./tree.js').Tree} tree */
export function listenForKeys(tree) {
  /** @type {Map<string, () => Action>} */
  const actions = new Map();
  /**
   * @param {string} label
   * @param {Record<string, () => Action>} keys
   */
  const bind = (label, keys, shown = Object.keys(keys)) => {
    for (const [key, action] of Object.entries(keys)) actions.set(key, action);
    addShortcut({ group: 'Tree', keys: shown, label });
  };

  bind('Previous or next row', { ArrowUp: () => ({ verb: 'move', n: -1 }), ArrowDown: () => ({ verb: 'move', n: 1 }) });
  bind('Expand, then go to the first child', { ArrowRight: () => ({ verb: 'in' }) });
  bind('Collapse, then go to the parent', { ArrowLeft: () => ({ verb: 'out' }) });
  bind('Expand or collapse', { Enter: () => ({ verb: 'toggle' }), ' ': () => ({ verb: 'toggle' }) });
  bind('A screen up or down', { PageUp: () => ({ verb: 'page', n: -1 }), PageDown: () => ({ verb: 'page', n: 1 }) });
  bind('First or last row', { Home: () => ({ verb: 'first' }), End: () => ({ verb: 'last' }) });
  bind('Expand the whole subtree', { 'Shift+ArrowRight': levels(ALL_LEVELS) });
  bind('Collapse the whole subtree', { 'Shift+ArrowLeft': levels(0) });
  bind('Expand that many levels', Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => [n, levels(n)])), ['1 … 9']);
  bind('Expand all siblings', { '*': () => ({ verb: 'siblings' }) });
  addShortcut({ group: 'Tree', keys: ['a … z'], label: 'Next row whose name starts with those letters' });

  const typeAhead = typist();
  tree.viewport.addEventListener('keydown', (event) => {
    const key = keyName(event);
    const action = typeAhead(key, event.timeStamp) ?? actions.get(key)?.();
    if (!action) return;
    event.preventDefault();
    tree.act(action);
  });
}

/**
 * @param {number} n
 * @returns {() => Action}
 */
function levels(n) {
  return () => ({ verb: 'levels', n });
}

/** Returns a function that gathers typed letters into the beginning of a name. */
function typist() {
  let prefix = '';
  let last = 0;
  /** @type {(key: string, time: number) => Action | undefined} */
  return (key, time) => {
    if (key.startsWith('Shift+Shift')) return undefined;
    if (time - last > TYPING_MS) prefix = '';
    if (!(prefix ? /^[\p{L}\d_:.-]$/u : /^[\p{L}_]$/u).test(key)) {
      prefix = '';
      return undefined;
    }
    last = time;
    // One letter again and again goes from match to match. A longer name may match the row it is on.
    if (prefix !== key) prefix += key;
    return { verb: 'find', prefix, n: prefix === key ? 1 : 0 };
  };
}
