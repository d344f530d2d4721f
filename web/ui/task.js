import { h } from './dom.js';
import { showError } from './notices.js';
import { Progress } from './progress.js';

/** Runs one job at a time, with progress and cancel, and offers to start again if it stops short. */
export class Task {
  #progress = new Progress();
  #stopped = h('div', { class: 'task-stopped' });
  /** @type {object | undefined} stands for the latest run */
  #latest;
  element = h('div', { class: 'task' }, this.#progress.element, this.#stopped);

  /**
   * @param {string} label
   * @param {Parameters<Progress['run']>[1]} work
   */
  async run(label, work) {
    const run = (this.#latest = {});
    this.#stopped.replaceChildren();
    try {
      await this.#progress.run(label, work);
    } catch (error) {
      if (run !== this.#latest) return;
      const retry = () => run === this.#latest && this.run(label, work);
      showError(error, { title: `${label} failed`, retry });
      this.#stopped.append(
        h('span', { class: 'muted' }, 'Stopped before the end.'),
        h('button', { type: 'button', class: 'button', onclick: retry }, 'Start again'),
      );
    }
  }

  cancel() {
    this.#latest = undefined;
    this.#progress.cancel();
    this.#stopped.replaceChildren();
  }
}
