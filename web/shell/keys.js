// The keys that work from a document's first row on. What they do is fetched when it is first wanted.

import { current, view } from '../state.js';
import { byId } from '../ui/dom.js';
import { showError } from '../ui/notices.js';
import { addShortcut } from '../ui/shortcuts.js';
import { active } from './documents.js';

const NODE_KEYS = /** @type {const} */ ([
  ['Alt+p', 'Copy the path', 'copyPath'],
  ['Alt+x', 'Copy the subtree', 'copySubtree'],
  ['Alt+t', 'Show the children as a table', 'childrenTable'],
]);

/** @type {typeof import('../inspector/actions.js') | undefined} */
let actions;

export function listenForKeys() {
  const field = /** @type {HTMLInputElement} */ (byId('query'));
  const search = () => {
    field.focus();
    field.select();
  };
  addShortcut({ group: 'Search', keys: ['/', 'Ctrl+f'], label: 'Search for text or by a query', run: search, when: () => field.checkVisibility() });

  /** @param {KeyboardEvent} event */
  const changePane = ({ shiftKey }) => import('./panes.js').then(({ stepPane }) => stepPane(shiftKey ? -1 : 1), showError);
  addShortcut({ group: 'Page', keys: ['F6', 'Shift+F6'], label: 'Next or previous pane', run: changePane });
  addShortcut({ group: 'Page', keys: ['ArrowLeft', 'ArrowRight'], label: 'On the line between two panes, resize them; Enter resets' });

  const when = () => ['tree', 'source'].includes(view.get()) && current.get()?.complete === true;
  for (const [key, label, name] of NODE_KEYS) addShortcut({ group: 'Selected node', keys: [key], label, when, run: () => act(name).catch(showError) });

  // A dialog gives the focus back to the toolbar's button. The tree takes it only if nothing has it.
  active.subscribe((entry) => {
    const button = document.querySelector(':is(#documents, #tools) button:focus');
    if (entry && view.get() === 'tree' && button instanceof HTMLElement) button.blur();
  });
}

/**
 * Safari allows a copy only during the key press, so only the first may wait for the module.
 * @param {typeof NODE_KEYS[number][2]} name
 */
async function act(name) {
  actions ??= await import('../inspector/actions.js');
  actions.onSelection(actions[name])();
}
