// Draws the styled pieces that the engine sends.

import { highlight } from '../state.js';
import { h } from '../ui/dom.js';
import { documentText } from '../ui/text.js';

/** @typedef {import('../engine/calls.js').format.Piece} Piece */

// Text that needs no isolation, which would put its whole row through the bidirectional algorithm.
const PLAIN = /^[ -~]*$/;

/** The styles whose line breaks are only layout. */
const FLOWING = new Set(['text', 'note']);

/** Remembers which marks some pieces were drawn with, so that they are drawn again only if those change. */
export class Marks {
  /** @type {{text: string, node: number, marks: string}[]} */
  #drawn = [];
  #highlight = highlight.get();

  /**
   * @param {string} text
   * @param {number} node
   */
  of(text, node) {
    const marks = highlight.get()?.(text, node) ?? [];
    this.#drawn.push({ text, node, marks: String(marks) });
    return marks;
  }

  /** Reports whether the search on show would mark any of them otherwise. */
  changed() {
    const now = highlight.get();
    if (now === this.#highlight) return false;
    this.#highlight = now;
    return this.#drawn.some(({ text, node, marks }) => String(now?.(text, node) ?? []) !== marks);
  }
}

/**
 * Draws a piece that has its text, with the marks of the search on show.
 * @param {Piece} piece
 * @param {number} node the one that it shows
 * @param {Marks} [memory]
 */
export function drawPiece({ style, text = '' }, node, memory = new Marks()) {
  if (!style) return text;
  if (style === 'echo') return h('span', { 'aria-hidden': true }, PLAIN.test(text) ? text : documentText(text));
  // The inspector has the exact text.
  if (FLOWING.has(style)) text = text.replace(/[ \t]*\n[ \t\n]*/g, ' ');
  const marks = memory.of(text, node);
  const plain = marks.length === 0 && PLAIN.test(text);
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
