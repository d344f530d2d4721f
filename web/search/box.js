import { h } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { keyName } from '../ui/shortcuts.js';

/** The starts of an expression that words seldom have: a path, or a call of a function that makes sense alone. */
const LOOKS_LIKE_XPATH =
  /^[\s(]*(\.{0,2}\/|(count|sum|string|string-length|number|boolean|not|name|local-name|namespace-uri|concat|contains|starts-with|substring[a-z-]*|normalize-space|translate|round|floor|ceiling)\()/;

/** The search field and its switches. */
export class SearchBox {
  #input = h('input', {
    class: 'field search-input',
    type: 'search',
    placeholder: 'Search text or XPath',
    'aria-label': 'Search text or XPath',
    enterkeyhint: 'search',
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
  });
  #switches = {
    matchCase: switchButton('Aa', 'Match case'),
    regexp: switchButton('.*', 'Regular expression'),
    subtree: switchButton(icon('subtree'), 'In this subtree'),
    xpath: switchButton('XPath', 'XPath'),
  };
  /** Until the user presses the XPath switch, it follows what is typed. */
  guessing = true;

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
      if (this.guessing) this.#showXPath(LOOKS_LIKE_XPATH.test(this.#input.value));
    });
    for (const button of Object.values(this.#switches)) {
      button.addEventListener('click', () => {
        if (button === this.#switches.xpath) this.chooseXPath(!isOn(button));
        else button.ariaPressed = String(!isOn(button));
        onSwitch();
      });
    }
  }

  /** Returns what is typed and switched on. */
  read() {
    const { matchCase, regexp, subtree, xpath } = this.#switches;
    return { text: this.#input.value, xpath: isOn(xpath), matchCase: isOn(matchCase), regexp: isOn(regexp), subtree: isOn(subtree) };
  }

  /**
   * Sets the XPath switch as the user wants it. It goes back to guessing if that would give the same.
   * @param {boolean} on
   */
  chooseXPath(on) {
    this.guessing = on === LOOKS_LIKE_XPATH.test(this.#input.value);
    this.#showXPath(on);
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

  /** @param {boolean} on */
  #showXPath(on) {
    const { matchCase, regexp, xpath } = this.#switches;
    xpath.ariaPressed = String(on);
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
