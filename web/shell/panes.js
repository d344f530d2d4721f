// Moves the keyboard from one pane of the page to the next.

const PANES = '#tabs, #search, .view, .side';
const CONTENT = '[role=tree], [role=treegrid], [role=grid], [role=listbox], .pane-content';
const CONTROLS = ':is(a[href], button, input, select, textarea, [tabindex]):not(:disabled, [tabindex="-1"])';

/** @param {1 | -1} direction */
export function stepPane(direction) {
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
