import { h } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { keyName } from '../ui/shortcuts.js';
import { pastSearches } from './history.js';
import { Suggestions } from './suggestions.js';

/** @typedef {import('../engine/calls.js').FinderCalls['suggest']} SuggestCall */

const CARET_KEYS = /(ArrowLeft|ArrowRight|Home|End)$/;

/** The search field and its switches. */
export class SearchBox {
  #input;
  #switches = {
    matchCase: switchButton('Aa', 'Match case'),
    matchAccents: switchButton('é', 'Match accents'),
    regexp: switchButton('.*', 'Regular expression'),
    subtree: switchButton(icon('subtree'), 'In this subtree'),
    expression: switchButton('Query', 'Query'),
  };
  #suggestions;
  #listeners;
  /** Until the user presses the switch for expressions, it follows what is typed. */
  guessing = true;
  /** @type {RegExp | undefined} */
  #expressionPattern;

  /**
   * @param {HTMLInputElement} input the page's own field, which the user may be typing in already
   * @param {Record<'onFocus' | 'onSwitch' | 'onDown' | 'onEmpty' | 'onEscape', () => void> & {
   *   onEnter: (direction: 1 | -1) => void,
   *   suggest: (typed: Omit<SuggestCall['params'], 'within'>) => Promise<SuggestCall['result']>,
   * }} listeners
   */
  constructor(input, listeners) {
    const { parentElement: slot } = input;
    const focused = input === document.activeElement;
    this.#input = input;
    this.#listeners = listeners;
    this.#suggestions = new Suggestions(input);
    slot?.append(h('div', { class: 'search-box', role: 'search' }, icon('search'), this.#suggestions.element, Object.values(this.#switches)));
    if (focused) input.focus();

    const { onFocus, onEnter, onSwitch, onDown, onEmpty, onEscape } = listeners;
    const down = () => (input.value === '' ? this.#offerPast() : onDown());
    /** @type {Record<string, (() => void) | undefined>} */
    const keys = { Enter: () => onEnter(1), 'Shift+Enter': () => onEnter(-1), ArrowDown: down, Escape: onEscape };
    this.#input.addEventListener('focus', onFocus);
    this.#input.addEventListener('keydown', (event) => {
      if (event.isComposing) return;
      const key = keyName(event);
      if (this.#suggestions.press(key)) {
        event.preventDefault();
        event.stopPropagation();
        return;
      }
      // Suggestions are for one place in the text, and typing asks for new ones.
      if (key in keys || CARET_KEYS.test(key)) this.#suggestions.close();
      if (key in keys) event.preventDefault();
      keys[key]?.();
    });
    this.#input.addEventListener('pointerdown', () => this.#suggestions.close());
    for (const type of ['focus', 'click']) input.addEventListener(type, () => input.value === '' && this.#offerPast());
    this.#input.addEventListener('input', () => {
      this.#input.ariaInvalid = null;
      if (this.#input.value === '') onEmpty();
      if (this.guessing) this.#showExpression(this.#looksLikeExpression());
      if (input.value === '') this.#offerPast();
      else void this.#suggestions.offer(this.#suggest());
    });
    for (const button of Object.values(this.#switches)) {
      // On a phone the switches show only while the field has the focus.
      button.addEventListener('mousedown', (event) => input === document.activeElement && event.preventDefault());
      button.addEventListener('click', () => {
        if (button === this.#switches.expression) this.chooseExpression(!isOn(button));
        else button.ariaPressed = String(!isOn(button));
        onSwitch();
      });
    }
  }

  /** @param {{language: string, queryPattern: string}} format of the document that will be searched */
  setLanguage({ language, queryPattern }) {
    this.#input.placeholder = this.#input.ariaLabel = `Search text or ${language}`;
    const short = language.includes(' ') ? 'Path' : language; // A folder may have several.
    Object.assign(this.#switches.expression, { textContent: short, title: language, ariaLabel: short });
    this.#expressionPattern = new RegExp(queryPattern);
    if (this.guessing) this.#showExpression(this.#looksLikeExpression());
  }

  /** Returns what is typed and switched on. */
  read() {
    const { matchCase, matchAccents, regexp, subtree, expression } = this.#switches;
    return {
      text: this.#input.value,
      expression: isOn(expression),
      matchCase: isOn(matchCase),
      ignoreAccents: !isOn(matchAccents),
      regexp: isOn(regexp),
      subtree: isOn(subtree),
    };
  }

  /**
   * Shows a search, without running it.
   * @param {import('./history.js').Typed} search
   */
  write({ text, expression = false, matchCase = false, ignoreAccents = false, regexp = false }) {
    this.#input.value = text;
    this.#input.ariaInvalid = null;
    this.#switches.matchCase.ariaPressed = String(matchCase);
    this.#switches.matchAccents.ariaPressed = String(!ignoreAccents);
    this.#switches.regexp.ariaPressed = String(regexp);
    this.chooseExpression(expression);
  }

  /** @param {boolean} on */
  chooseSubtree(on) {
    this.#switches.subtree.ariaPressed = String(on);
  }

  /**
   * Puts an expression in the box, and searches by it.
   * @param {string} text
   */
  run(text) {
    this.write({ ...this.read(), text, expression: true });
    this.#input.focus();
    this.#listeners.onEnter(1);
  }

  /**
   * Sets the switch for expressions as the user wants it. It goes back to guessing if that would give the same.
   * @param {boolean} on
   */
  chooseExpression(on) {
    this.guessing = on === this.#looksLikeExpression();
    this.#showExpression(on);
  }

  focus() {
    this.#input.focus();
    this.#input.select();
  }

  /**
   * Marks the text as wrong, and puts the caret at the fault.
   * @param {number} column from 1, in characters
   */
  pointAt(column) {
    const at = [...this.#input.value].slice(0, column - 1).join('').length;
    this.#input.ariaInvalid = 'true';
    this.#input.setSelectionRange(at, at);
  }

  #offerPast() {
    const searches = pastSearches.get().map((search) => ({
      text: search.text,
      accept: () => {
        this.write(search);
        this.#listeners.onEnter(1);
      },
    }));
    const forget = { text: '', note: 'Forget these searches', accept: () => pastSearches.set([]) };
    void this.#suggestions.offer(Promise.resolve(searches.length > 0 ? [...searches, forget] : []));
  }

  /** @returns {Promise<import('./suggestions.js').Suggestion[]>} */
  async #suggest() {
    const input = this.#input;
    const { text, expression, regexp } = this.read();
    if (regexp && !expression) return [];
    const caret = input.selectionEnd ?? text.length;
    const { start, words = [], query } = await this.#listeners.suggest({ text: expression ? text.slice(0, caret) : text, expression });
    if (query) return [{ text: query, note: `Search by ${this.#switches.expression.title}`, accept: () => this.run(query) }];
    return words.map((word) => ({
      text: word,
      accept() {
        if (input.value === text) input.setRangeText(word, start, caret, 'end');
        input.ariaInvalid = null;
      },
    }));
  }

  #looksLikeExpression() {
    return this.#expressionPattern?.test(this.#input.value) ?? false;
  }

  /** @param {boolean} on */
  #showExpression(on) {
    const { matchCase, matchAccents, regexp, expression } = this.#switches;
    expression.ariaPressed = String(on);
    matchCase.hidden = matchAccents.hidden = regexp.hidden = on;
    this.#input.classList.toggle('mono', on);
  }
}

/**
 * @param {string | Node} face
 * @param {string} label
 */
function switchButton(face, label) {
  return h('button', { type: 'button', class: 'button quiet search-switch', title: label, 'aria-label': label, 'aria-pressed': false }, face);
}

/** @param {HTMLElement} button */
function isOn(button) {
  return button.ariaPressed === 'true';
}
