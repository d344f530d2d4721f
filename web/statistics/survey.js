// Measures a document a pass at a time, so that figures appear as they come and a cancelled survey can go on.

import { Observable } from '../ui/observable.js';

/** @import { Session } from '../state.js' */
/** @import { Progress } from '../ui/progress.js' */

// internal/stats explains these.
/** @typedef {{name: string, bytes: number, index_bytes: number}} Part */
/** @typedef {{structure_bytes: number, index_bytes: number, blob_bytes: number, parts: Part[]}} Space */
/** @typedef {{m: number, nodes: number, clusters: number, parts: Part[]}} Trial */
/** @typedef {Record<'k' | 'h_tree' | 'h_labels' | 'h_tree_given_labels' | 'h_labels_given_tree', number>} Measures */
/** @typedef {{space?: Space, measures: Measures[], trials: Trial[]}} Findings */

export const CONTEXTS = [0, 1, 2, 3, 4];
export const FIRST_CONTEXT = 2;
export const SIZES = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];

// A trial builds a whole tree, and at m = 1 that is large. Of a longer document it takes the start.
const TRIAL_NODES = 5_000_000;

export class Survey {
  findings = new Observable(/** @type {Findings} */ ({ measures: [], trials: [] }));

  #session;
  /** @type {{method: string, params: object, keep: (result: any, old: Findings) => Partial<Findings>}[]} */
  #passes = [
    { method: 'space', params: {}, keep: (space) => ({ space }) },
    ...[FIRST_CONTEXT, ...CONTEXTS.filter((k) => k !== FIRST_CONTEXT)].map((k) => ({
      method: 'measures',
      params: { k },
      keep: (/** @type {Measures} */ result, /** @type {Findings} */ { measures }) => ({ measures: [...measures, result] }),
    })),
    ...SIZES.toReversed().map((m) => ({
      method: 'try',
      params: { m, limit: TRIAL_NODES },
      keep: (/** @type {Trial} */ result, /** @type {Findings} */ { trials }) => ({ trials: [...trials, result] }),
    })),
  ];
  #done = 0;

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
  }

  get complete() {
    return this.#done === this.#passes.length;
  }

  /**
   * Makes the passes that are left.
   * @param {{signal: AbortSignal, onProgress: Progress['update']}} options
   */
  async run({ signal, onProgress }) {
    /** @param {{done: number, total: number}} within */
    const report = ({ done, total }) => onProgress({ done: this.#done + done / total, total: this.#passes.length });
    while (!this.complete) {
      const { method, params, keep } = this.#passes[this.#done];
      report({ done: 0, total: 1 });
      const result = await this.#session.job(method, params, { engine: 'lesson', signal, onProgress: report });
      signal.throwIfAborted();
      this.#done++;
      this.findings.set({ ...this.findings.get(), ...keep(result, this.findings.get()) });
    }
  }
}
