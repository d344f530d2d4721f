// What lies under a node that has no value of its own: its lines, or its text if that reads as prose.

import { h } from '../ui/dom.js';
import { valueExport } from '../ui/export.js';
import { documentText } from '../ui/text.js';
import { contentBox, exportButtons, marksIn, section } from './parts.js';

/** @import { Showing } from './parts.js' */

/** The styles whose line breaks are only layout. */
const PROSE = ['text', 'note'];

/**
 * @param {Showing} showing
 * @param {number} node
 */
export async function contentSection(showing, node) {
  const excerpt = await showing.session.call('content', { node });
  if (!excerpt.prose) return section('Content', {}, contentBox('Content', await drawExcerpt(showing, excerpt)));

  const text = excerpt.prose.trim().replace(/[ \t\r\n]+/g, ' ');
  const [marks] = await marksIn(showing, [text]);
  const buttons = exportButtons(showing.session, { ...valueExport(showing.session, node), noun: 'text' });
  const prose = h('p', { class: 'inspector-prose', dir: 'auto' }, documentText(text, { marks }));
  return section('Text', { buttons }, contentBox('Text', prose, excerpt.cut && cutNote()));
}

/**
 * @param {Showing} showing
 * @param {import('../engine/calls.js').inspect.Excerpt} excerpt
 */
export async function drawExcerpt(showing, { lines, cut }) {
  const texts = lines.flatMap(({ pieces }) => pieces.map(({ style = '', text = '' }) => (PROSE.includes(style) ? text.trim() : text)));
  const marks = await marksIn(showing, texts);
  let at = -1;
  const drawn = lines.map(({ depth, pieces }) => {
    const spans = pieces.map(({ style }) => {
      const text = documentText(texts[++at], { marks: marks[at], multiline: true });
      if (style) text.className = `syntax-${style}`;
      return style ? text : texts[at];
    });
    const line = h('div', {}, spans);
    line.style.setProperty('--depth', String(depth));
    return line;
  });
  return h('div', {}, h('div', { class: 'inspector-lines mono' }, drawn), cut && cutNote());
}

function cutNote() {
  return h('p', { class: 'inspector-note' }, 'This is only the start.');
}
