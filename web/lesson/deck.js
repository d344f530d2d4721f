// Moving through the slides, and their text.

import { MAX_RECORDS, records, step } from '../clusters/settings.js';
import { onStage } from '../clusters/stage.js';
import { slide, view } from '../state.js';
import { h } from '../ui/dom.js';
import { iconButton } from '../ui/icons.js';
import { together } from '../ui/observable.js';
import { addShortcut } from '../ui/shortcuts.js';
import { SLIDES } from './slides.js';

/** @import { Player } from '../clusters/player.js' */

/** @param {number} by */
function turn(by) {
  slide.set(Math.max(1, Math.min((slide.get() ?? 1) + by, SLIDES.length)));
}

export function slideControls() {
  const [back, on] = [iconButton('left', 'Previous slide', () => turn(-1)), iconButton('right', 'Next slide', () => turn(1))];
  const [count, title] = [h('span', { class: 'number muted' }), h('h2')];
  const moves = h('nav', { class: 'slide-moves', 'aria-label': 'Slides' }, back, count, on, title);
  const onclick = () =>
    together(() => {
      step.set(null);
      slide.set(slide.get() === null ? 1 : null);
    });
  const toggle = h('button', { type: 'button', class: 'button slide-toggle', onclick });
  slide.subscribe((number) => {
    moves.hidden = number === null;
    toggle.textContent = number === null ? 'Lesson' : 'Explore';
    toggle.title = number === null ? 'Start the lesson' : 'Leave the slides, and go on with this tree';
    if (number === null) return;
    back.disabled = number === 1;
    on.disabled = number === SLIDES.length;
    count.textContent = `${number} / ${SLIDES.length}`;
    title.textContent = SLIDES[number - 1].title;
  });
  return { moves, toggle };
}

/** @param {HTMLElement} exercise */
export function slideText(exercise) {
  const text = h('div', { 'aria-live': 'polite' });
  const element = h('section', { class: 'slide-text', 'aria-label': 'Slide' }, text, exercise);
  /** @param {string} paragraph */
  const draw = (paragraph) => h('p', {}, paragraph.split('*').map((words, i) => (i % 2 ? h('dfn', {}, words) : words)));
  slide.subscribe((number) => {
    element.hidden = number === null;
    text.replaceChildren(...(number === null ? [] : SLIDES[number - 1].text.map(draw)));
  });
  return element;
}

/**
 * A clicker has two buttons, so they take a slide's steps first and then turn it.
 * @param {Player} player
 */
export function addSlideKeys(player) {
  /** @param {1 | -1} by */
  const move = (by) => {
    const grown = Math.round((records.get() ?? 0) * 10 ** by);
    if (onStage('player') && player.canMove(by)) player.move(by);
    else if (grown >= 10 && grown <= MAX_RECORDS) records.set(grown);
    else turn(by);
  };
  const keys = { group: 'Lesson', when: () => view.get() === 'clusters' && slide.get() !== null };
  addShortcut({ ...keys, keys: ['ArrowRight', 'PageDown'], label: 'Next step, or else next slide', run: () => move(1) });
  addShortcut({ ...keys, keys: ['ArrowLeft', 'PageUp'], label: 'Previous step, or else previous slide', run: () => move(-1) });
  addShortcut({ ...keys, keys: ['Shift+ArrowRight'], label: 'Next slide', run: () => turn(1) });
  addShortcut({ ...keys, keys: ['Shift+ArrowLeft'], label: 'Previous slide', run: () => turn(-1) });
}
