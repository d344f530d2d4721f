// Presentation mode: only the view, in type that can be read from the back. It is part of the address.

import { view } from './state.js';
import { getParam, onNavigate, setParams } from './ui/address.js';
import { h } from './ui/dom.js';
import { Observable } from './ui/observable.js';
import { addShortcut } from './ui/shortcuts.js';

const VIEWS = ['clusters', 'statistics'];
const embedded = getParam('embed') !== null;
const asked = () => getParam('present') !== null && VIEWS.includes(view.get());

export const presenting = new Observable(asked());

presenting.subscribe((on) => {
  setParams({ present: on ? '' : null });
  document.body.classList.toggle('presenting', on);
  document.body.classList.toggle('embed', on || embedded);
  if (!on && document.fullscreenElement) document.exitFullscreen();
});
onNavigate(() => presenting.set(asked()));
view.subscribe((name) => VIEWS.includes(name) || presenting.set(false));
document.addEventListener('fullscreenchange', () => document.fullscreenElement || presenting.set(false));
addShortcut({ group: 'Page', keys: ['Escape'], label: 'Stop presenting', run: () => presenting.set(false), when: () => presenting.get() });

export function presentButton() {
  const onclick = () => {
    presenting.set(!presenting.get());
    // Where the browser refuses the whole screen, the whole window will do.
    if (presenting.get()) document.documentElement.requestFullscreen?.().catch(() => {});
  };
  const button = h('button', { type: 'button', class: 'button', onclick }, 'Present');
  presenting.subscribe((on) => (button.ariaPressed = String(on)));
  return button;
}
