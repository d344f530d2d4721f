// Presentation mode: only the lesson, in large type, with the arrow keys stepping.

import { h } from '../ui/dom.js';
import { Observable } from '../ui/observable.js';

/** @import { Player } from './player.js' */
/** @import { Viewport } from './viewport.js' */

export const presenting = new Observable(false);

/**
 * @param {HTMLElement} root
 * @param {Viewport[]} viewports
 * @param {Player} player
 */
export function presentButton(root, viewports, player) {
  const button = h('button', { type: 'button', class: 'button', onclick: () => presenting.set(!presenting.get()) }, 'Present');
  const embedded = document.body.classList.contains('embed');
  presenting.subscribe((on) => {
    button.ariaPressed = String(on);
    root.classList.toggle('presenting', on);
    document.body.classList.toggle('embed', on || embedded);
    for (const viewport of viewports) viewport.arrows = !on;
    if (on) player.focus();
    // Where the browser refuses the whole screen, the whole window will do.
    if (on) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  });
  document.addEventListener('fullscreenchange', () => document.fullscreenElement || presenting.set(false));

  // A list or a slider would keep the arrow keys, which one who set it by mouse wants back for stepping.
  let byPointer = false;
  root.addEventListener('pointerdown', () => (byPointer = true));
  root.addEventListener('keydown', () => (byPointer = false));
  root.addEventListener('change', ({ target }) => {
    if (presenting.get() && byPointer && target instanceof Element && target.matches('select, [type=range]')) player.focus();
  });
  return button;
}
