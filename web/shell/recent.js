import { listRecent, removeRecent } from '../engine/index.js';
import { h } from '../ui/dom.js';
import { formatBytes, plural } from '../ui/format.js';
import { iconButton } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { documentText, visibleText } from '../ui/text.js';
import { choiceList } from './choices.js';
import { close, entries, entryFor, show } from './documents.js';

/** Builds the list of the documents in browser storage, with the space that they take. */
export function recentDocuments() {
  const element = h('div', { hidden: true });

  async function draw() {
    const documents = await listRecent();
    const total = documents.reduce((sum, { bytes }) => sum + bytes, 0);
    const choices = documents.map(({ id, name, bytes, nodes }) => ({
      label: documentText(name),
      detail: `${plural(nodes, 'node')} · ${formatBytes(bytes)}`,
      choose: () => show(entryFor({ recent: id }, name)),
      extra: iconButton('trash', `Remove ${visibleText(name)}`, () => remove(id).catch(showError)),
    }));
    const heading = h('h3', { class: 'caption' }, 'Recent ', h('span', { class: 'aside' }, `${formatBytes(total)} in this browser`));
    element.replaceChildren(heading, choiceList(choices));
    element.hidden = documents.length === 0;
  }

  /** @param {string} id */
  async function remove(id) {
    for (const entry of entries.get()) if (entry.recent === id) close(entry);
    await removeRecent(id);
    await draw();
    (element.hidden ? element.parentElement : element)?.querySelector('button')?.focus();
  }

  draw().catch(showError);
  return element;
}
