// The keys that act on the selected node. They work whether or not the inspector has been shown.

import { current, view } from '../state.js';
import { showError } from '../ui/notices.js';
import { addShortcut } from '../ui/shortcuts.js';

/** @type {typeof import('../inspector/actions.js') | undefined} */
let actions;

const KEYS = /** @type {const} */ ([
  ['Alt+p', 'Copy the path', 'copyPath'],
  ['Alt+x', 'Copy the subtree', 'copySubtree'],
  ['Alt+t', 'Show the children as a table', 'childrenTable'],
]);

export function listenForNodeKeys() {
  const when = () => view.get() === 'tree' && current.get()?.complete === true;
  for (const [key, label, name] of KEYS) {
    // Safari allows a copy only during the key press, so only the first may wait for the module.
    const run = async () => {
      actions ??= await import('../inspector/actions.js');
      actions.onSelection(actions[name])();
    };
    addShortcut({ group: 'Selected node', keys: [key], label, when, run: () => run().catch(showError) });
  }
}
