// Draws the styled pieces that the engine sends.

import { highlight } from '../state.js';
import { h } from '../ui/dom.js';
import { documentText } from '../ui/text.js';

/** @typedef {import('../engine/calls.js').format.Piece} Piece */

// Text that needs no isolation, which would put its whole row through the bidirectional algorithm.
const PLAIN = /^[ -~]*$/;

/** The styles whose line breaks are only layout. */
const FLOWING = new Set(['text', 'note']);

/**
 * Draws a piece that has its text, with the marks of the search on show.
 * @param {Piece} piece
 * @param {number} node the one that it shows
 */
export function drawPiece({ style, text = '' }, node) {
  if (!style) return text;
  if (style === 'echo') return h('span', { 'aria-hidden': true }, PLAIN.test(text) ? text : documentText(text));
  // The inspector has the exact text.
  if (FLOWING.has(style)) text = text.replace(/[ \t]*\n[ \t\n]*/g, ' ');
  const marks = highlight.get()?.(text, node);
  const plain = !marks?.length && PLAIN.test(text);
  const element = plain ? document.createElement('span') : documentText(text, { marks });
  if (plain) element.textContent = text;
  element.className = `syntax-${style}`;
  return element;
}

/**
 * Returns a value's text without the white space at its ends, if in its style that is only layout.
 * @param {string} text
 * @param {string | undefined} style
 */
export function trimmed(text, style = '') {
  return FLOWING.has(style) ? text.replace(/^[ \t\n]+|[ \t\n]+$/g, '') : text;
}
