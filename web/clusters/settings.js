// What the user has chosen in the view, and its copy in the page's address.

import { slide, view } from '../state.js';
import { getParam, onNavigate, setParams } from '../ui/address.js';
import { showError } from '../ui/notices.js';
import { Observable, together } from '../ui/observable.js';

/** @typedef {{kind: 'document'} | {kind: 'preset', id: string, seed: number} | {kind: 'typed', text: string}} Subject */
/** @typedef {Record<string, string | number | null>} Params */

/**
 * What a slide asks of the view.
 * @typedef {object} Staging
 * @property {Params} settings as in an address, which then needs to hold only what the user has changed
 * @property {string} shows the names of parts, as in stage.js
 * @property {string} [exercise] its kind. The engine then sets the tree, m and the step from the seed.
 */

export const MAX_M = 1024;
export const MAX_K = 16;
export const MAX_RECORDS = 1_000_000;
export const PANELS = ['steps', 'encoding', 'queries', 'map'];

/** @type {Subject} */
export const FIRST_PRESET = { kind: 'preset', id: 'catalog', seed: 1 };

const DEFAULTS = { m: 3, k: 1, coding: 'plain', panel: 'steps', op: 'parent' };
// Common web servers refuse an address of 8 kB.
const MAX_LINKED_TREE = 6000;
// Browsers ignore a page that rewrites its address at every move of a slider.
const WRITE_DELAY_MS = 100;

/** The slide on show, if any. */
export const staged = new Observable(/** @type {Staging | null} */ (null));

/** The tree that the view is about. */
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

/** If not null, the bill is that of the shop, grown to this many records. */
export const records = new Observable(/** @type {number | null} */ (null));

/** Which exercise of its kind is set. */
export const seed = new Observable(1);

const ARGUMENTS = ['u', 'v', 'i', 'a'];

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/**
 * Reads the settings from the address, and from then on keeps the two alike.
 * @param {Staging[]} slides
 */
export function linkSettings(slides) {
  const slideInAddress = () => integer(getParam, 'lesson', 1, slides.length) ?? (getParam('lesson') === null ? null : 1);
  /** @type {(number: number | null, param: typeof getParam) => void} */
  const open = (number, param) =>
    together(() => {
      slide.set(number);
      staged.set(number === null ? null : slides[number - 1]);
      read(param);
    });
  open(slide.get() ?? slideInAddress(), getParam);
  onNavigate(() => view.get() === 'clusters' && open(slideInAddress(), getParam));
  slide.subscribe((number) => {
    if (number === null) leaveSlides();
    else if (staged.get() !== slides[number - 1]) open(number, () => null);
  });
  for (const setting of [view, staged, subject, m, k, coding, panel, step, operation, picked, records, seed]) {
    setting.subscribe(() => {
      clearTimeout(timer);
      timer = setTimeout(writeAddress, WRITE_DELAY_MS);
    });
  }
}

/** The slide's tree stays, to go on with. */
function leaveSlides() {
  together(() => {
    staged.set(null);
    records.set(null);
  });
}

/**
 * Turns to another tree. The step and the picked nodes were those of the old one.
 * @param {Subject} tree
 */
export function study(tree) {
  together(() => {
    subject.set(tree);
    step.set(null);
    picked.set({});
  });
}

/** Reports whether the address names a tree, and not the open document. */
export function addressHasTree() {
  return getParam('tree') !== null || getParam('preset') !== null || staged.get() !== null;
}

/** Brings the address up to date, and reports whether the tree fitted into it. */
export function writeAddress() {
  const [tree, staging] = [subject.get(), staged.get()];
  const fits = tree.kind !== 'typed' || new URLSearchParams({ tree: tree.text }).toString().length <= MAX_LINKED_TREE;
  const querying = panel.get() === 'queries';
  /** @type {Params} */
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
    step: step.get() ?? (staging?.settings.step === undefined ? null : 'last'),
    records: records.get(),
  };
  const elsewhere = view.get() !== 'clusters';
  for (const name in params) if (elsewhere || staging?.exercise || params[name] === staging?.settings[name]) params[name] = null;
  if (!elsewhere && staging?.exercise && seed.get() !== 1) params.seed = seed.get();
  setParams({ lesson: elsewhere ? null : slide.get(), ...params });
  return fits;
}

/** @param {typeof getParam} given what overrules the slide's own settings */
function read(given) {
  const param = (/** @type {string} */ name) => given(name) ?? staged.get()?.settings[name]?.toString() ?? null;
  const [text, id] = [param('tree'), param('preset')];
  seed.set(integer(param, 'seed', 0) ?? 1);
  if (!staged.get()?.exercise) {
    if (text !== null) subject.set({ kind: 'typed', text });
    else if (id !== null) subject.set({ kind: 'preset', id, seed: seed.get() });
    m.set(integer(param, 'm', 1, MAX_M) ?? DEFAULTS.m);
    step.set(integer(param, 'step', 0));
  }
  k.set(integer(param, 'k', 0, MAX_K) ?? DEFAULTS.k);
  coding.set(param('coding') === 'context' ? 'context' : DEFAULTS.coding);
  panel.set(PANELS.find((name) => name === param('panel')) ?? DEFAULTS.panel);
  operation.set(param('op') ?? DEFAULTS.op);
  picked.set(Object.fromEntries(ARGUMENTS.map((name) => [name, integer(param, name, 0)]).filter(([, value]) => value !== null)));
  const first = staged.get()?.settings.records;
  records.set(first === undefined ? null : (integer(param, 'records', 1, MAX_RECORDS) ?? Number(first)));
}

/**
 * Returns a parameter if it is a whole number within bounds, and otherwise null. If it has an upper bound, a
 * bad value is reported, or the user would take what is drawn for what the link asked.
 * @param {typeof getParam} param
 * @param {string} name
 * @param {number} least
 * @param {number} [most]
 */
function integer(param, name, least, most) {
  const text = param(name);
  if (text === null) return null;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= (most ?? Number.MAX_SAFE_INTEGER)) return Number(text);
  if (most !== undefined) showError(new Error(`${rangeRule(name, least, most)} The link has “${text}”.`), { title: 'Part of the link was passed over' });
  return null;
}

/**
 * @param {string} name
 * @param {number} least
 * @param {number} most
 */
export function rangeRule(name, least, most) {
  return `${name} must be a whole number from ${least} to ${most.toLocaleString('en-US')}.`;
}
