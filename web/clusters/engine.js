// Asks the lesson engine for the scene of the current settings, and for traces in it.

import { standalone } from '../engine/index.js';
import { current, selected, view } from '../state.js';
import { showError } from '../ui/notices.js';
import { Observable, together } from '../ui/observable.js';
import { Progress } from '../ui/progress.js';
import { coding, k, m, subject } from './settings.js';

/** @import { Session } from '../state.js' */
/** @import { Preset, Query, Scene, Trace } from './types.js' */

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

const typedEngine = standalone('lesson');
/** The node round which a large typed tree is drawn. A document's is the selected node. */
let typedFocus = 0;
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
  subject.subscribe(() => (typedFocus = 0));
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
  return enqueue(() => ask(request, 'trace', query));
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
    const answer = isShown(request) ? shown.get() : { scene: await ask(request, 'scene'), request };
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
  for (let tree = subject.get(); tree.kind === 'preset' && tree.seed !== presetSeed; tree = subject.get()) {
    await listPresets(tree.seed);
  }
}

/** @param {number} seed */
async function listPresets(seed) {
  presets.set(await typedEngine.call('presets', { seed }));
  presetSeed = seed;
}

/** Returns the text of the tree that the lesson is about, unless that is the document. */
export function subjectText() {
  const tree = subject.get();
  if (tree.kind === 'preset') return (presets.get().find(({ id }) => id === tree.id) ?? presets.get()[0])?.text ?? '';
  return tree.kind === 'typed' ? tree.text : undefined;
}

/** @returns {Request} */
function wanted() {
  const text = subjectText();
  const session = text === undefined ? current.get() : null;
  const focus = session ? (selected.get() ?? 0) : typedFocus;
  return { session, params: { text, m: m.get(), k: k.get(), coding: coding.get(), focus } };
}

/**
 * @param {Request} a
 * @param {Request} b
 */
function sameTree(a, b) {
  return a.session === b.session && JSON.stringify({ ...a.params, focus: 0 }) === JSON.stringify({ ...b.params, focus: 0 });
}

/** @param {Request} request */
function isShown(request) {
  const last = shown.get();
  return last && sameTree(last.request, request) && (last.scene.whole || last.request.params.focus === request.params.focus);
}

/**
 * @template {'scene' | 'trace'} M
 * @param {Request} request
 * @param {M} method
 * @param {Query} [query]
 */
async function ask(request, method, query) {
  const { session } = request;
  const params = { ...request.params, query };
  if (!session) return typedEngine.call(method, params);
  running = request;
  try {
    return await progress.run(`Cutting at m = ${params.m}`, (options) => session.jobIn('lesson', method, params, options));
  } finally {
    running = undefined;
  }
}
