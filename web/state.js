// What the views share. Each of them follows these values and knows nothing of the others.

import { Observable, together } from './ui/observable.js';

/** @typedef {import('./engine/index.js').Session} Session */
/** @typedef {'tree' | 'table' | 'source' | 'clusters' | 'overview' | 'statistics'} View */
/** @typedef {(text: string, node?: number) => [number, number][]} Highlighter Gives the hits in a node's text as sorted UTF-16 ranges. */

/** The document on show. A preview (`complete` is false) is later replaced by the whole document. */
export const current = new Observable(/** @type {Session | null} */ (null));

/** The preorder number of the selected node. It changes together with `current`. */
export const selected = new Observable(/** @type {number | null} */ (null));

/** The tab on show. */
export const view = new Observable(/** @type {View} */ ('tree'));

/** The number of the lesson's slide on show in the Clusters view, from 1. */
export const slide = new Observable(/** @type {number | null} */ (null));

/** The Table view's settings, as the address holds them: see table/settings.js. Null until rows are chosen. */
export const table = new Observable(/** @type {string | null} */ (null));

/** The search whose results are on show. Setting it runs that search, and leaves the selection where it is. */
export const searching = new Observable(/** @type {import('./engine/calls.js').query.Spec | null} */ (null));

/**
 * The text search on show, by which a long value can be drawn from its match. `hasHit` asks about the nodes from one to another.
 * It is set again as hits are found.
 */
export const sought = new Observable(
  /** @type {{query: import('./engine/calls.js').query.Spec, hasHit: (first: number, last: number) => boolean} | null} */ (null),
);

/** The last wish to search a subtree: a new object each time. */
export const searchScope = new Observable(/** @type {{node: number} | null} */ (null));

/** @typedef {{node: number, line?: number, column?: number}} SourcePlace A line is where to go if it says more than the node does. */

/** The last wish to see a place in the Source view: a new object each time. */
export const sourcePlace = new Observable(/** @type {SourcePlace | null} */ (null));

/** What the rows mark in names and values. */
export const highlight = new Observable(/** @type {Highlighter | null} */ (null));

/** Whether the Tree view is at rest. Requests that can wait do so, to let the rows go first. */
export const painted = new Observable(false);

/**
 * How the selection last moved: a new object each time, so that a node can be revealed twice.
 * A step is the move of an arrow key, and a run of them makes one entry in the history.
 */
export const lastMove = new Observable(
  /** @type {{node: number, kind: 'reveal' | 'step' | 'pick', focus?: boolean} | null} */ (null),
);

/**
 * Selects a node, expands its ancestors, scrolls to it and shows the Tree view. The Source view stays, since it follows too.
 * @param {number} node
 * @param {{focus?: boolean}} [options] whether the keyboard goes to the tree as well
 */
export function reveal(node, { focus = true } = {}) {
  together(() => {
    painted.set(false);
    if (view.get() !== 'source') view.set('tree');
    lastMove.set({ node, kind: 'reveal', focus });
    selected.set(node);
  });
}

/**
 * Selects a node, and shows it or a line near it in the Source view.
 * @param {SourcePlace} place
 */
export function showInSource(place) {
  together(() => {
    sourcePlace.set({ ...place });
    selected.set(place.node);
    view.set('source');
  });
}

/**
 * Takes the keyboard to the search box, which is set to search under a node.
 * @param {number} node
 */
export function searchWithin(node) {
  searchScope.set({ node });
}

/**
 * Shows a set of nodes in the Table view.
 * @param {import('./engine/calls.js').nodeset.Spec} rows
 * @param {import('./engine/calls.js').table.Filter[]} [filters]
 */
export function showTable(rows, filters) {
  together(() => {
    table.set(JSON.stringify({ rows, filters }));
    view.set('table');
  });
}
