import { h } from '../ui/dom.js';
import { valueExport } from '../ui/export.js';
import { formatBytes } from '../ui/format.js';
import { gloss } from './gloss.js';
import { contentBox, exportButtons, rewind, section } from './parts.js';
import { previewOf } from './previews.js';
import { PagedText } from './text.js';

/**
 * Shows a value as what it stands for, if that is known, and as its text. A match is shown in the text.
 * @param {import('./parts.js').Showing} showing
 * @param {number} node the leaf that holds it
 */
export async function valueSection(showing, node) {
  const { session, query } = showing;
  const first = await session.call('valuePage', { node, page: 0, query });
  const head = { amount: formatBytes(first.bytes), buttons: exportButtons(session, valueExport(session, node)) };
  if (first.bytes === 0) return section('Value', head, h('p', { class: 'muted' }, 'Empty'));

  const preview = await previewOf(showing, node, first);
  const box = contentBox('Value');
  const text = new PagedText(showing, node, first, () => choose(true));
  const faces = [preview?.name, 'Text'].map((name, i) => h('button', { type: 'button', class: 'button', onclick: () => choose(i === 1) }, name));
  /** @param {boolean} asText */
  function choose(asText) {
    faces.forEach((face, i) => (face.ariaPressed = String(asText === (i === 1))));
    box.replaceChildren(preview && !asText ? preview.element : text.element);
    text.tools.hidden = !asText;
    rewind(box);
  }
  choose(!preview || first.marks !== undefined);

  const choice = h('div', { class: 'inspector-faces', role: 'group', 'aria-label': 'Show as' }, faces);
  const tools = preview && h('div', { class: 'inspector-tools' }, choice, preview.buttons);
  return section('Value', { ...head, tools: [tools, text.tools] }, first.pages === 1 && gloss(first.text), box);
}
