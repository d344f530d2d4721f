// Measures a document a pass at a time, so that figures appear as they come and a cancelled survey can go on.

import { Observable } from '../ui/observable.js';

/** @import { Session } from '../state.js' */
/** @import { Progress } from '../ui/progress.js' */
/** @import { stats } from '../engine/calls.js' */
/** @import { JobOptions } from '../engine/client.js' */

/** @typedef {stats.Space['parts'][number]} Part */
/** @typedef {stats.Space} Space */
/** @typedef {stats.Trial} Trial */
/** @typedef {stats.Measures} Measures */
/** @typedef {{space?: Space, measures: Measures[], trials: Trial[]}} Findings */

export const CONTEXTS = [0, 1, 2, 3, 4];
export const FIRST_CONTEXT = 2;
export const SIZES = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];

// A trial builds a whole tree, and at m = 1 that is large. Of a longer document it takes the start.
const TRIAL_NODES = 5_000_000;

export class Survey {
  findings = new Observable(/** @type {Findings} */ ({ measures: [], trials: [] }));

  #session;
  /** Each returns the findings that it changes. @type {((old: Findings, options: JobOptions<unknown>) => Promise<Partial<Findings>>)[]} */
  #passes = [
    async (_, options) => ({ space: await this.#session.jobIn('lesson', 'space', {}, options) }),
    ...[FIRST_CONTEXT, ...CONTEXTS.filter((k) => k !== FIRST_CONTEXT)].map((k) => this.#measure.bind(this, k)),
    ...SIZES.toReversed().map((m) => this.#tryClusterSize.bind(this, m)),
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
      report({ done: 0, total: 1 });
      const found = await this.#passes[this.#done](this.findings.get(), { signal, onProgress: report });
      signal.throwIfAborted();
      this.#done++;
      this.findings.set({ ...this.findings.get(), ...found });
    }
  }

  /**
   * @param {number} k
   * @param {Findings} old
   * @param {JobOptions<unknown>} options
   */
  async #measure(k, { measures }, options) {
    return { measures: [...measures, await this.#session.jobIn('lesson', 'measures', { k }, options)] };
  }

  /**
   * @param {number} m
   * @param {Findings} old
   * @param {JobOptions<unknown>} options
   */
  async #tryClusterSize(m, { trials }, options) {
    return { trials: [...trials, await this.#session.jobIn('lesson', 'try', { m, limit: TRIAL_NODES }, options)] };
  }
}
