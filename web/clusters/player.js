// Play, pause, step and step back through a list of steps.

import { h, svg } from '../ui/dom.js';
import { Observable } from '../ui/observable.js';
import { step } from './settings.js';

/** @import { Step } from './types.js' */

const STEP_MS = 2000;
const SPEEDS = [0.5, 1, 2, 4, 8];

// Strokes on the 16 x 16 grid of the other icons.
const ICONS = {
  first: 'M4 3.5v9M12 4L8 8l4 4',
  back: 'M10 4L6 8l4 4',
  forward: 'M6 4l4 4-4 4',
  last: 'M12 3.5v9M4 4l4 4-4 4',
};

export class Player {
  /** The steps, and the index of the one on show. */
  position = new Observable({ steps: /** @type {Step[]} */ ([]), at: -1 });

  #play = h('button', { type: 'button', class: 'button primary lesson-play', onclick: () => this.toggle() }, 'Play');
  #slider = h('input', { type: 'range', min: 0, 'aria-label': 'Step', oninput: ({ target }) => this.go(target.valueAsNumber) });
  #speed = h(
    'select',
    { class: 'field', 'aria-label': 'Speed', onchange: () => this.#timer && this.#run() },
    SPEEDS.map((speed) => h('option', { value: speed, selected: speed === 1 }, `${speed}×`)),
  );
  #count = h('span', { class: 'number muted lesson-count' });
  /** @type {ReturnType<typeof setInterval> | undefined} */
  #timer;

  element = h(
    'div',
    { class: 'lesson-player' },
    button('first', 'First step', () => this.go(0)),
    button('back', 'Step back', () => this.move(-1)),
    this.#play,
    button('forward', 'Step forward', () => this.move(1)),
    button('last', 'Last step', () => this.go(Infinity)),
    this.#speed,
    this.#slider,
    this.#count,
  );

  constructor() {
    step.subscribe(() => this.#update(this.position.get().steps));
  }

  /** @param {Step[]} steps */
  load(steps) {
    this.pause();
    this.#update(steps);
  }

  /** @param {number} index */
  go(index) {
    this.pause();
    this.#seek(index);
  }

  /** @param {1 | -1} by */
  canMove(by) {
    const { steps, at } = this.position.get();
    return steps[at + by] !== undefined;
  }

  /** @param {1 | -1} by */
  move(by) {
    this.go(this.position.get().at + by);
  }

  toggle() {
    if (this.#timer) return this.pause();
    this.#seek(this.canMove(1) ? this.position.get().at + 1 : 0);
    this.#play.textContent = 'Pause';
    this.#run();
  }

  pause() {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#play.textContent = 'Play';
  }

  #run() {
    clearInterval(this.#timer);
    this.#timer = setInterval(() => {
      this.#seek(this.position.get().at + 1);
      if (!this.canMove(1)) this.pause();
    }, STEP_MS / Number(this.#speed.value));
  }

  /** @param {number} index */
  #seek(index) {
    step.set(Math.max(0, Math.min(index, this.position.get().steps.length - 1)));
  }

  /** @param {Step[]} steps */
  #update(steps) {
    const at = Math.min(step.get() ?? Infinity, steps.length - 1);
    this.#slider.max = String(Math.max(0, steps.length - 1));
    this.#slider.valueAsNumber = at;
    for (const control of this.element.children) control.toggleAttribute('disabled', steps.length === 0 && control !== this.#count);
    this.#count.textContent = steps.length > 0 ? `Step ${at} of ${steps.length - 1}` : '';
    this.position.set({ steps, at });
  }
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => void} onclick
 */
function button(name, label, onclick) {
  const icon = svg('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': true }, svg('path', { d: ICONS[name] }));
  return h('button', { type: 'button', class: 'button square', title: label, 'aria-label': label, onclick }, icon);
}
