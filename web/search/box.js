import { h } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { keyName } from '../ui/shortcuts.js';

/** The search field and its switches. */
export class SearchBox {
  #input = h('input', {
    class: 'field search-input',
    type: 'search',
    placeholder: 'Search',
    'aria-label': 'Search',
    enterkeyhint: 'search',
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
  });
  #switches = {
    matchCase: switchButton('Aa', 'Match case'),
    regexp: switchButton('.*', 'Regular expression'),
    subtree: switchButton(icon('subtree'), 'In this subtree'),
    expression: switchButton('Query', 'Query'),
  };
  /** Until the user presses the switch for expressions, it follows what is typed. */
  guessing = true;
  /** @type {RegExp | undefined} */
  #expressionPattern;

  element = h('div', { class: 'search-box', role: 'search' }, icon('search'), this.#input, Object.values(this.#switches));

  /** @param {{onEnter: (direction: 1 | -1) => void} & Record<'onFocus' | 'onSwitch' | 'onDown' | 'onEmpty' | 'onEscape', () => void>} listeners */
  constructor({ onFocus, onEnter, onSwitch, onDown, onEmpty, onEscape }) {
    /** @type {Record<string, (() => void) | undefined>} */
    const keys = { Enter: () => onEnter(1), 'Shift+Enter': () => onEnter(-1), ArrowDown: onDown, Escape: onEscape };
    this.#input.addEventListener('focus', onFocus);
    this.#input.addEventListener('keydown', (event) => {
      const action = keys[keyName(event)];
      if (!action || event.isComposing) return;
      event.preventDefault();
      action();
    });
    this.#input.addEventListener('input', () => {
      this.#input.ariaInvalid = null;
      if (this.#input.value === '') onEmpty();
      if (this.guessing) this.#showExpression(this.#looksLikeExpression());
    });
    for (const button of Object.values(this.#switches)) {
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
    Object.assign(this.#switches.expression, { textContent: language, title: language, ariaLabel: language });
    this.#expressionPattern = new RegExp(queryPattern);
    if (this.guessing) this.#showExpression(this.#looksLikeExpression());
  }

  /** Returns what is typed and switched on. */
  read() {
    const { matchCase, regexp, subtree, expression } = this.#switches;
    return { text: this.#input.value, expression: isOn(expression), matchCase: isOn(matchCase), regexp: isOn(regexp), subtree: isOn(subtree) };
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

  #looksLikeExpression() {
    return this.#expressionPattern?.test(this.#input.value) ?? false;
  }

  /** @param {boolean} on */
  #showExpression(on) {
    const { matchCase, regexp, expression } = this.#switches;
    expression.ariaPressed = String(on);
    matchCase.hidden = regexp.hidden = on;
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
