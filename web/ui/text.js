import { h } from './dom.js';

// Controls, and the invisible characters that reorder, break or hide text. Joiners and the
// left-to-right and right-to-left marks stay, since ordinary words in many scripts need them.
const INVISIBLE = /[\p{Cc}\u200b\u2028-\u202e\u2066-\u2069\ufeff\ufff9-\ufffb]/gu;

/** @type {Record<string, string>} */
const SIGNS = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/**
 * Shows a document's text harmlessly: its direction cannot leak into its neighbours, and invisible
 * characters are spelled out.
 * @param {string} text
 * @param {object} [options]
 * @param {[number, number][]} [options.marks] sorted ranges to highlight
 * @param {boolean} [options.multiline] leaves tabs and line feeds as they are
 */
export function documentText(text, { marks = [], multiline = false } = {}) {
  const element = document.createElement('bdi');
  let at = 0;
  for (const [start, end] of marks) {
    if (start < at || end <= start) continue;
    appendVisibly(element, text.slice(at, start), multiline);
    appendVisibly(element.appendChild(h('mark')), text.slice(start, end), multiline);
    at = end;
  }
  appendVisibly(element, text.slice(at), multiline);
  return element;
}

/**
 * Spells out invisible characters for places that take only a string, such as a title or a canvas.
 * @param {string} text
 */
export function visibleText(text) {
  return text.replace(INVISIBLE, spell);
}

/**
 * @param {HTMLElement} parent
 * @param {string} text
 * @param {boolean} multiline
 */
function appendVisibly(parent, text, multiline) {
  let at = 0;
  for (const { 0: character, index } of text.matchAll(INVISIBLE)) {
    if (multiline && (character === '\n' || character === '\t')) continue;
    parent.append(text.slice(at, index), h('span', { class: 'invisible', dir: 'ltr' }, spell(character)));
    at = index + 1;
  }
  parent.append(text.slice(at));
}

/** @param {string} character */
function spell(character) {
  return SIGNS[character] ?? `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
