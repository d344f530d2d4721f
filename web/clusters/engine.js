// Asks the lesson engine for the scene of the current settings, and for what else there is to tell of its tree.

import { standalone } from '../engine/index.js';
import { current, selected, view } from '../state.js';
import { showError } from '../ui/notices.js';
import { Observable, together } from '../ui/observable.js';
import { Progress } from '../ui/progress.js';
import { openSample, SAMPLE } from './sample.js';
import { coding, k, m, subject } from './settings.js';

/** @import { LessonCalls } from '../engine/calls.js' */
/** @import { Session } from '../state.js' */
/** @import { Bill, Preset, Query, Scene, Trace } from './types.js' */

/**
 * @typedef {object} Request
 * @property {Session | null} session
 * @property {{text?: string, m: number, k: number, coding: string, focus: number}} params
 */

/** @typedef {{message: string, line: number, column: number, text: string}} Mistake */

/** The last good scene, and the request that it answers. */
export const shown = new Observable(/** @type {{scene: Scene, request: Request} | null} */ (null));

/** What is wrong with the typed tree, if anything. */
export const mistake = new Observable(/** @type {Mistake | null} */ (null));

/** Whether the scene is behind the settings: for the moment, or because the user cancelled. */
export const status = new Observable(/** @type {'ready' | 'busy' | 'cancelled'} */ ('busy'));

export const presets = new Observable(/** @type {Preset[]} */ ([]));
export const progress = new Progress();

export const typedEngine = standalone('lesson');

// The bill follows every change of m, so of a longer tree it takes the start.
const BILLED_NODES = 2_000_000;

/** As a focus, this leaves it to the engine to pick a place worth seeing. */
const ANYWHERE = -1;

/** @type {Session | null} */
let sample = null;
/** The node round which a large preset or typed tree is drawn. A document's is the selected node. */
let typedFocus = ANYWHERE;
/** @type {WeakMap<object, Map<string, Bill>>} by what was billed */
const bills = new WeakMap();
const SHOP = {};
let presetSeed = -1;
let stale = false;
/** @type {Request | undefined} the one that the engine is working on */
let running;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** Keeps the scene in step with the settings while the view is on show. */
export function followSettings() {
  // If the engine fails to load, asking it for a scene says so.
  if (subject.get().kind !== 'preset') listPresets(1).catch(() => {});
  subject.subscribe(() => (typedFocus = ANYWHERE));
  for (const cause of [view, subject, m, k, coding, current, selected]) cause.subscribe(refresh);
}

/**
 * Draws the part round a node.
 * @param {number} node
 */
export function moveTo(node) {
  if (subject.get().kind === 'document') return selected.set(node);
  typedFocus = node;
  refresh();
}

/** Asks for the scene. Changes that come while the engine is at work add up to one more request. */
export function refresh() {
  if (view.get() !== 'clusters') return;
  // Cancelling ends the worker and the tree that it holds, which pays only if that tree is of no more use.
  if (running?.session && running.session.info.nodes > 100_000 && !sameTree(running, wanted())) progress.cancel();
  if (stale) return;
  stale = true;
  status.set('busy');
  enqueue(load);
}

/**
 * Traces a query in the scene on show.
 * @param {Request} request
 * @param {Query} query
 * @returns {Promise<Trace>}
 */
export function trace(request, query) {
  return enqueue(() => ask(request, 'trace', { ...request.params, query }));
}

/**
 * Returns the map of a stretch of the tree on show, unless by its turn it is no longer needed.
 * @param {Request} request
 * @param {{from: number, to: number}} stretch
 * @param {() => boolean} needed
 */
export function mapOf(request, stretch, needed) {
  return enqueue(async () => (needed() ? ask(request, 'map', { ...request.params, ...stretch }) : undefined));
}

/**
 * Returns the bill of a request's tree or of the grown shop, unless by its turn it is no longer needed.
 * @param {Request} request
 * @param {number | null} records
 * @param {() => boolean} needed
 */
export function billOf(request, records, needed) {
  const session = records === null ? request.session : null;
  const params = { ...request.params, limit: BILLED_NODES, records: records ?? undefined };
  const billed = records === null ? (session ?? request) : SHOP;
  const known = bills.get(billed) ?? new Map();
  const key = [params.m, params.k, params.coding, records].join();
  bills.set(billed, known);
  return enqueue(async () => {
    if (!known.has(key) && needed()) known.set(key, await (session?.jobIn('lesson', 'bill', params) ?? typedEngine.call('bill', params)));
    return /** @type {Bill | undefined} */ (known.get(key));
  });
}

/**
 * One request at a time lets them share a worker, and so the tree that it has built.
 * @template T
 * @param {() => Promise<T>} work
 */
function enqueue(work) {
  const result = queue.then(work);
  queue = result.catch(() => {});
  return result;
}

async function load() {
  let outcome = /** @type {'ready' | 'cancelled'} */ ('ready');
  let text = '';
  try {
    // Changes until the text of a preset is in need no request of their own.
    await loadPreset().finally(() => (stale = false));
    const request = wanted();
    text = request.params.text ?? '';
    const answer = isShown(request) ? shown.get() : { scene: await ask(request, 'scene', request.params), request };
    together(() => {
      shown.set(answer);
      mistake.set(null);
    });
  } catch (error) {
    const { message, line, column = 1 } = /** @type {Error & {line?: number, column?: number}} */ (error);
    if (line) {
      mistake.set({ message, line, column, text });
    } else {
      outcome = 'cancelled';
      showError(error, { title: 'Could not draw the clusters', retry: refresh });
    }
  }
  if (!stale) status.set(outcome);
}

async function loadPreset() {
  for (let tree = subject.get(); tree.kind === 'preset'; tree = subject.get()) {
    if (tree.seed !== presetSeed) await listPresets(tree.seed);
    else if (tree.id === SAMPLE.id && !sample) sample = await openSample();
    else return;
  }
}

/** @param {number} seed */
async function listPresets(seed) {
  presets.set(await typedEngine.call('presets', { seed }));
  presetSeed = seed;
}

/** Returns the text of the tree that the lesson is about, unless that is a document. */
export function subjectText() {
  const tree = subject.get();
  const preset = (/** @type {string} */ wanted) => presets.get().find(({ id }) => id === wanted);
  if (tree.kind === 'preset' && tree.id !== SAMPLE.id) return (preset(tree.id) ?? preset('catalog'))?.text ?? '';
  return tree.kind === 'typed' ? tree.text : undefined;
}

/** @returns {Request} */
function wanted() {
  const text = subjectText();
  const own = subject.get().kind === 'document';
  const session = own ? current.get() : text === undefined ? sample : null;
  const focus = own ? (selected.get() ?? ANYWHERE) : typedFocus;
  return { session, params: { text, m: m.get(), k: k.get(), coding: coding.get(), focus } };
}

/**
 * @param {Request} a
 * @param {Request} b
 */
export function sameTree(a, b) {
  return a.session === b.session && JSON.stringify({ ...a.params, focus: 0 }) === JSON.stringify({ ...b.params, focus: 0 });
}

/** @param {Request} request */
function isShown(request) {
  const last = shown.get();
  return last && sameTree(last.request, request) && (last.scene.whole || last.request.params.focus === request.params.focus);
}

/**
 * @template {'scene' | 'trace' | 'map'} M
 * @param {Request} request
 * @param {M} method
 * @param {LessonCalls[M]['params']} params
 */
async function ask(request, method, params) {
  const { session } = request;
  if (!session) return typedEngine.call(method, params);
  running = request;
  try {
    return await progress.run(`Cutting at m = ${params.m}`, (options) => session.jobIn('lesson', method, params, options));
  } finally {
    running = undefined;
  }
}
