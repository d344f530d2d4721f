// Which parts of the view are on show. A slide says so, and otherwise the chosen panel does.

import { Observable } from '../ui/observable.js';
import { panel, staged } from './settings.js';

const ALWAYS = 'chooser m editor bill switcher';
const DRAWN = `${ALWAYS} tree edit clusters`;

/** @type {Record<string, string>} */
const BY_PANEL = {
  steps: `${DRAWN} player sentence checks code`,
  encoding: `${DRAWN} coding t1 t2 t3 t4 notes`,
  queries: `${DRAWN} player query trace code`,
  map: `${ALWAYS} map`,
};

/** The names of the parts on show. */
export const parts = new Observable(/** @type {string[]} */ ([]));

/** What an exercise speaks of, as the keys of lights.js. */
export const marked = new Observable(/** @type {string[]} */ ([]));

/** The node last picked in the drawing: a new object each time, so that one can be picked twice. */
export const clicked = new Observable(/** @type {{node: number} | null} */ (null));

for (const cause of [staged, panel]) cause.subscribe(() => parts.set((staged.get()?.shows ?? BY_PANEL[panel.get()]).split(' ')));

/** @param {string} name */
export function onStage(name) {
  return parts.get().includes(name);
}

/**
 * Keeps an element hidden unless one of some parts is on show, and returns it.
 * @template {HTMLElement} E
 * @param {string} names with spaces between
 * @param {E} element
 */
export function part(names, element) {
  parts.subscribe(() => (element.hidden = !names.split(' ').some(onStage)));
  return element;
}
