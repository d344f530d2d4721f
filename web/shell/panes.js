// The panes of the page: their sizes, and moving the keyboard between them.

import { byId } from '../ui/dom.js';
import { addShortcut } from '../ui/shortcuts.js';
import { splitter } from '../ui/splitter.js';
import { active } from './documents.js';

const PANES = '#tabs, #search, .view, .side';
const CONTENT = '[role=tree], [role=treegrid], [role=grid], [role=listbox], .pane-content';
const CONTROLS = ':is(a[href], button, input, select, textarea, [tabindex]):not(:disabled, [tabindex="-1"])';

export function mountPanes() {
  byId('hits').after(splitter(byId('hits'), 'search results'));
  byId('inspector').before(splitter(byId('inspector'), 'inspector'));
  addShortcut({ group: 'Page', keys: ['F6'], label: 'Next pane', run: () => step(1) });
  addShortcut({ group: 'Page', keys: ['Shift+F6'], label: 'Previous pane', run: () => step(-1) });
  addShortcut({ group: 'Page', keys: ['ArrowLeft', 'ArrowRight'], label: 'On the line between two panes, resize them; Enter resets' });

  // A dialog gives the focus back to the toolbar's button, but the keys that follow are for the document.
  active.subscribe((entry) => {
    if (entry && document.activeElement?.matches('#documents button, #tools button')) queueMicrotask(focusView);
  });
}

function focusView() {
  const view = document.querySelector('.view:not([hidden])');
  if (view) entrance(view)?.focus();
}

/** @param {1 | -1} direction */
function step(direction) {
  const panes = [...document.querySelectorAll(PANES)].filter(entrance);
  const at = panes.findLastIndex((pane) => pane.contains(document.activeElement));
  const next = panes.at((at < 0 && direction < 0 ? -1 : at + direction) % panes.length);
  if (next) entrance(next)?.focus();
}

/**
 * Returns what takes the keyboard in a pane: its content if it has any, and otherwise its first control.
 * @param {Element} pane
 */
function entrance(pane) {
  const controls = /** @type {HTMLElement[]} */ ([...pane.querySelectorAll(CONTROLS)]).filter((control) => control.checkVisibility());
  return controls.find((control) => control.matches(CONTENT)) ?? controls.at(0);
}
