import { h } from './dom.js';
import { icon } from './icons.js';
import { visibleText } from './text.js';

/** Shows an error inside the panel or dialog that met it. Put `element` where it belongs. */
export class Fault {
  element = h('div');
  #role;

  /** @param {'alert' | 'status'} role an alert is for work that the user asked for */
  constructor(role) {
    this.#role = role;
  }

  /**
   * @param {unknown} cause
   * @param {() => unknown} retry
   */
  show = (cause, retry) => {
    const error = /** @type {Error & {retryable?: boolean}} */ (cause);
    if (error.name === 'AbortError') return;
    const again = () => {
      this.clear();
      retry();
    };
    this.element.replaceChildren(
      h(
        'div',
        { class: 'error-notice', role: this.#role },
        icon('warning'),
        h('p', { class: 'error-text' }, visibleText(error.message)),
        error.retryable !== false && h('button', { type: 'button', class: 'button', onclick: again }, 'Retry'),
      ),
    );
  };

  clear() {
    this.element.replaceChildren();
  }
}
