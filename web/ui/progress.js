import { h } from './dom.js';

/** @typedef {{signal: AbortSignal, onProgress: Progress['update']}} Work */

/** A progress bar with a Cancel button, hidden while there is no work. Put `element` where it belongs. */
export class Progress {
  #label = h('span', { class: 'progress-label' });
  #bar = h('progress');
  #detail = h('span', { class: 'progress-detail' });
  /** @type {AbortController | undefined} */
  #work;

  element = h(
    'div',
    { class: 'progress', hidden: true },
    this.#label,
    this.#bar,
    this.#detail,
    h('button', { type: 'button', class: 'button', onclick: () => this.cancel() }, 'Cancel'),
  );

  /**
   * Shows the bar for as long as the work takes, and cancels the work that it showed before.
   * The work's argument suits `session.job` as it is.
   * @template T
   * @param {string} label
   * @param {(options: Work) => Promise<T>} work
   */
  async run(label, work) {
    this.cancel();
    const controller = (this.#work = new AbortController());
    this.#label.textContent = label;
    this.#bar.setAttribute('aria-label', label);
    this.update({ done: 0, total: 0 });
    this.element.hidden = false;
    try {
      return await work({
        signal: controller.signal,
        onProgress: (progress) => this.#work === controller && this.update(progress),
      });
    } finally {
      if (this.#work === controller) this.#hide();
    }
  }

  /** @param {{done: number, total: number, detail?: string}} progress without a total, the bar only shows activity */
  update({ done, total, detail }) {
    if (total > 0) this.#bar.value = done / total;
    else this.#bar.removeAttribute('value');
    this.#detail.textContent = detail ?? (total > 0 ? `${Math.floor((100 * done) / total)}%` : '');
  }

  /** Aborts the work's signal. */
  cancel() {
    const work = this.#work;
    this.#hide();
    work?.abort();
  }

  #hide() {
    this.#work = undefined;
    this.element.hidden = true;
  }
}
