// What the user has chosen in the lesson, and its copy in the page's address.

import { view } from '../state.js';
import { getParam, onNavigate, setParams } from '../ui/address.js';
import { Observable, together } from '../ui/observable.js';

/** @typedef {{kind: 'document'} | {kind: 'preset', id: string, seed: number} | {kind: 'typed', text: string}} Subject */

export const MAX_M = 1024;
export const MAX_K = 16;
export const PANELS = ['steps', 'encoding', 'queries'];

/** @type {Subject} */
export const FIRST_PRESET = { kind: 'preset', id: 'catalog', seed: 1 };

const DEFAULTS = { m: 3, k: 1, coding: 'plain', panel: 'steps', op: 'parent' };
// Common web servers refuse an address of 8 kB.
const MAX_LINKED_TREE = 6000;
// Browsers ignore a page that rewrites its address at every move of a slider.
const WRITE_DELAY_MS = 100;

/** The tree that the lesson is about. */
export const subject = new Observable(/** @type {Subject} */ (FIRST_PRESET));
export const m = new Observable(DEFAULTS.m);
export const k = new Observable(DEFAULTS.k);
export const coding = new Observable(DEFAULTS.coding);
export const panel = new Observable(DEFAULTS.panel);

/** The step on show, of the greedy algorithm or of a query. Null is the last. */
export const step = new Observable(/** @type {number | null} */ (null));

/** The query's operation, and those of its arguments that the user picked. */
export const operation = new Observable(DEFAULTS.op);
export const picked = new Observable(/** @type {Record<string, number>} */ ({}));

const ARGUMENTS = ['u', 'v', 'i', 'a'];

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/** Reads the settings from the address, and from then on keeps the two alike. */
export function linkSettings() {
  read();
  onNavigate(() => getParam('view') === 'clusters' && read());
  for (const setting of [view, subject, m, k, coding, panel, step, operation, picked]) {
    setting.subscribe(() => {
      clearTimeout(timer);
      timer = setTimeout(writeAddress, WRITE_DELAY_MS);
    });
  }
}

/** Reports whether the address names a tree, and not the open document. */
export function addressHasTree() {
  return getParam('tree') !== null || getParam('preset') !== null;
}

/** Brings the address up to date, and reports whether the tree fitted into it. */
export function writeAddress() {
  const tree = subject.get();
  const fits = tree.kind !== 'typed' || new URLSearchParams({ tree: tree.text }).toString().length <= MAX_LINKED_TREE;
  const querying = panel.get() === 'queries';
  /** @type {Record<string, string | number | null>} */
  const params = {
    tree: tree.kind === 'typed' && fits ? tree.text : null,
    preset: tree.kind === 'preset' ? tree.id : null,
    seed: tree.kind === 'preset' && tree.seed !== 1 ? tree.seed : null,
    m: m.get(),
    k: k.get() === DEFAULTS.k ? null : k.get(),
    coding: coding.get() === DEFAULTS.coding ? null : coding.get(),
    panel: panel.get() === DEFAULTS.panel ? null : panel.get(),
    op: querying ? operation.get() : null,
    ...Object.fromEntries(ARGUMENTS.map((name) => [name, querying ? (picked.get()[name] ?? null) : null])),
    step: step.get(),
  };
  if (view.get() !== 'clusters') for (const name in params) params[name] = null;
  setParams(params);
  return fits;
}

function read() {
  const [text, id] = [getParam('tree'), getParam('preset')];
  together(() => {
    if (text !== null) subject.set({ kind: 'typed', text });
    else if (id !== null) subject.set({ kind: 'preset', id, seed: integer('seed', 0) ?? 1 });
    m.set(integer('m', 1, MAX_M) ?? DEFAULTS.m);
    k.set(integer('k', 0, MAX_K) ?? DEFAULTS.k);
    coding.set(getParam('coding') === 'context' ? 'context' : DEFAULTS.coding);
    panel.set(PANELS.find((name) => name === getParam('panel')) ?? DEFAULTS.panel);
    operation.set(getParam('op') ?? DEFAULTS.op);
    picked.set(Object.fromEntries(ARGUMENTS.map((name) => [name, integer(name, 0)]).filter(([, value]) => value !== null)));
    step.set(integer('step', 0));
  });
}

/**
 * Returns a parameter if it is a whole number within bounds, and otherwise null.
 * @param {string} name
 * @param {number} least
 * @param {number} [most]
 */
function integer(name, least, most = Number.MAX_SAFE_INTEGER) {
  const text = getParam(name) ?? '';
  return /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : null;
}
