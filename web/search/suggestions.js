import { h } from '../ui/dom.js';
import { setActiveRow } from '../ui/list.js';
import { documentText } from '../ui/text.js';

/**
 * @typedef {object} Suggestion
 * @property {string} text
 * @property {string} [note] says what choosing it does, if that is more than to finish a word
 * @property {() => void} accept
 */

/** The list that drops from a field. The focus stays in the field, whose owner passes the keys on. */
export class Suggestions {
  #input;
  #list = h('div', {
    id: 'search-suggestions',
    class: 'search-suggestions',
    role: 'listbox',
    'aria-label': 'Suggestions',
    hidden: true,
    onmousedown: (event) => event.preventDefault(), // a click must not take the focus from the field
  });
  /** @type {Suggestion[]} */
  #shown = [];
  #active = -1;
  /** Counts requests and closings, so that a late answer opens nothing. */
  #turn = 0;

  /**
   * The combobox is an element around the field, so that the field is still a search box to a screen reader.
   * @param {HTMLInputElement} input
   */
  constructor(input) {
    this.#input = input;
    const { id } = this.#list;
    const combobox = { role: 'combobox', 'aria-label': 'Query', 'aria-haspopup': 'listbox', 'aria-controls': id, 'aria-expanded': false };
    this.element = h('div', { class: 'search-combobox', ...combobox }, input, this.#list);
    input.setAttribute('aria-controls', id);
    input.ariaAutoComplete = 'list';
    input.addEventListener('blur', () => this.close());
  }

  /** @param {Promise<Suggestion[]>} pending */
  async offer(pending) {
    const turn = ++this.#turn;
    this.#activate(-1); // what is on show no longer fits the text
    const suggestions = await pending;
    if (turn === this.#turn) this.#show(suggestions);
  }

  close() {
    this.#turn++;
    this.#show([]);
  }

  /**
   * Returns whether a key was for the list.
   * @param {string} key as `keyName` gives it
   */
  press(key) {
    const count = this.#shown.length;
    if (count === 0) return false;
    if (key === 'ArrowDown') this.#activate((this.#active + 1) % count);
    else if (key === 'ArrowUp') this.#activate((this.#active < 1 ? count : this.#active) - 1);
    else if (key === 'Escape') this.close();
    else if ((key === 'Enter' || key === 'Tab') && this.#active >= 0) this.#accept(this.#active);
    else return false;
    return true;
  }

  /** @param {number} index */
  #accept(index) {
    const { accept } = this.#shown[index];
    this.close();
    accept();
  }

  /** @param {Suggestion[]} suggestions */
  #show(suggestions) {
    this.#shown = suggestions;
    this.#list.replaceChildren(
      ...suggestions.map(({ text, note }, i) =>
        h(
          'div',
          { id: `${this.#list.id}-${i}`, role: 'option', onclick: () => this.#accept(i) },
          h('span', { class: 'mono truncate' }, documentText(text)),
          note && h('small', { class: 'muted' }, note),
        ),
      ),
    );
    this.#list.hidden = suggestions.length === 0;
    this.element.ariaExpanded = String(suggestions.length > 0);
    this.#activate(-1);
  }

  /** @param {number} index */
  #activate(index) {
    this.#active = index;
    const options = /** @type {HTMLElement[]} */ ([...this.#list.children]);
    options.forEach((option, i) => (option.ariaSelected = String(i === index)));
    setActiveRow(this.#input, options[index]);
  }
}
