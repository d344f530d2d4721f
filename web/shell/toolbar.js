// The toolbar's own controls: the document switcher, Open, the theme and help.

import { openDialog } from '../ui/dialog.js';
import { byId, h } from '../ui/dom.js';
import { icon, iconButton } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { addShortcut, listShortcuts } from '../ui/shortcuts.js';
import { visibleText } from '../ui/text.js';
import { theme, toggleTheme } from '../ui/theme.js';
import { active, close, entries, opening, show } from './documents.js';
import { chooseFiles } from './drop.js';
import { openSourcesDialog } from './start.js';

/** @type {Record<string, string>} */
const KEY_CAPS = { ArrowUp: '↑', ArrowDown: '↓', ArrowLeft: '←', ArrowRight: '→', ' ': 'Space' };

export function mountToolbar() {
  mountSwitcher();
  const themeButton = iconButton('moon', 'Switch between light and dark', toggleTheme);
  theme.subscribe((now) => themeButton.replaceChildren(icon(now === 'dark' ? 'sun' : 'moon')));
  const moreButton = iconButton('more', 'More', () => openMoreMenu(moreButton).catch(showError));
  moreButton.ariaHasPopup = 'dialog';
  moreButton.classList.add('narrow-only');
  byId('tools').append(...wideOnly(themeButton, iconButton('help', 'Keyboard shortcuts', openHelp)), moreButton);
  addShortcut({ group: 'Page', keys: ['Ctrl+o'], label: 'Choose files to open', run: chooseFiles });
  addShortcut({ group: 'Page', keys: ['Ctrl+v'], label: 'Open the XML or JSON on the clipboard' });
  addShortcut({ group: 'Page', keys: ['?'], label: 'List the shortcuts', run: openHelp });
}

/** @param {HTMLElement[]} buttons those that a narrow screen has in a menu */
function wideOnly(...buttons) {
  for (const button of buttons) button.classList.add('wide-only');
  return buttons;
}

/** @param {HTMLElement} button */
async function openMoreMenu(button) {
  const { openMenu } = await import('../ui/popup.js');
  const dark = theme.get() === 'dark';
  openMenu(button, 'More', [
    [
      { icon: 'plus', label: 'Open a document', run: openSourcesDialog },
      { icon: 'close', label: 'Close this document', run: closeActive, disabled: !active.get() },
    ],
    [
      { icon: dark ? 'sun' : 'moon', label: dark ? 'Light theme' : 'Dark theme', run: toggleTheme },
      { icon: 'help', label: 'Keyboard shortcuts', run: openHelp },
    ],
  ]);
}

function closeActive() {
  const entry = active.get();
  if (entry) close(entry);
  if (!active.get() && entries.get().length > 0) show(entries.get()[0]);
}

function mountSwitcher() {
  const select = h('select', { class: 'field', 'aria-label': 'Document' });
  select.addEventListener('change', () => show(entries.get().find(({ id }) => id === select.value) ?? null));
  const controls = [select, ...wideOnly(iconButton('close', 'Close this document', closeActive), iconButton('plus', 'Open a document', openSourcesDialog))];
  byId('documents').append(...controls);

  const update = () => {
    select.replaceChildren(...entries.get().map(({ id, name }) => h('option', { value: id }, visibleText(name))));
    select.value = entries.get().find((entry) => entry === opening.get() && !entry.session)?.id ?? active.get()?.id ?? '';
    for (const control of controls) control.hidden = entries.get().length === 0;
  };
  for (const cause of [entries, active, opening]) cause.subscribe(update);
}

function openHelp() {
  const groups = listShortcuts().map(({ name, shortcuts }) => {
    const pairs = shortcuts.flatMap(({ keys, label }) => [h('dt', {}, keys.map(keyCap)), h('dd', {}, label)]);
    return h('div', {}, h('h3', { class: 'caption' }, name), h('dl', { class: 'shortcuts' }, pairs));
  });
  openDialog('Keyboard shortcuts', ...groups);
}

/** @param {string} key */
function keyCap(key) {
  const name = key.replace(/Arrow\w+|^ $/, (word) => KEY_CAPS[word]).replace(/\+[a-z]$/, (end) => end.toUpperCase());
  return h('kbd', {}, /Mac|iP/.test(navigator.platform) ? name.replace('Ctrl+', '⌘').replace('Alt+', '⌥') : name);
}
