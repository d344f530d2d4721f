/**
 * @typedef {object} Shortcut
 * @property {string} group its heading in the list that `?` shows
 * @property {string[]} keys alternatives, each a `KeyboardEvent.key` after any of "Ctrl+", "Alt+" and
 *   "Shift+", in that order. Ctrl stands for Command too. Write "N" and "?", not "Shift+n".
 * @property {string} label
 * @property {(event: KeyboardEvent) => unknown} [run] leave it out for keys that a control handles itself
 * @property {() => boolean} [when]
 */

/** @type {Shortcut[]} */
const shortcuts = [];

/**
 * Registers a key for the whole page. Keys that would type or move a caret do not fire in a field.
 * @param {Shortcut} shortcut
 */
export function addShortcut(shortcut) {
  shortcuts.push(shortcut);
}

/** Returns the registered shortcuts by group. */
export function listShortcuts() {
  const groups = new Set(shortcuts.map(({ group }) => group));
  return [...groups].map((name) => ({ name, shortcuts: shortcuts.filter(({ group }) => group === name) }));
}

/**
 * Names a key press as `Shortcut.keys` does.
 * @param {KeyboardEvent} event
 */
export function keyName(event) {
  const ctrl = event.ctrlKey || event.metaKey ? 'Ctrl+' : '';
  const alt = event.altKey ? 'Alt+' : '';
  const shift = event.shiftKey && event.key.length > 1 ? 'Shift+' : '';
  // Windows reports AltGr, which types a character, as Ctrl and Alt.
  if (ctrl && alt && event.key.length === 1) return event.key;
  // On a Mac, Alt turns a letter into a symbol.
  const symbol = alt && event.code.startsWith('Key') && !/^[a-z]$/i.test(event.key);
  return ctrl + alt + shift + (symbol ? event.code.slice(3).toLowerCase() : event.key);
}

/**
 * Reports whether an event happened where the user types.
 * @param {Event} event
 */
export function inField({ target }) {
  return target instanceof Element && target.matches('textarea, select, input:not([type=checkbox], [type=file])');
}

document.addEventListener('keydown', (event) => {
  if (event.defaultPrevented || !event.key || document.querySelector('dialog[open]')) return;
  const key = keyName(event);
  if (inField(event) && !/^(Ctrl\+.$|(Shift\+)?F\d)/.test(key)) return;
  const shortcut = shortcuts.find(({ keys, run, when }) => run && keys.includes(key) && (when?.() ?? true));
  if (!shortcut) return;
  event.preventDefault();
  shortcut.run?.(event);
});
