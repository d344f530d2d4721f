import { listRecent, removeRecent } from '../engine/index.js';
import { h } from '../ui/dom.js';
import { formatBytes, plural } from '../ui/format.js';
import { iconButton } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { documentText, visibleText } from '../ui/text.js';
import { choiceList } from './choices.js';
import { close, discard, entries, entryFor, saving, show } from './documents.js';
import { setBookmark } from './entry.js';

// The start screen has a list, which may lie behind the Open dialog's.
const redraw = () => Promise.all([...document.querySelectorAll('.recent')].map(draw));
saving.subscribe(() => redraw().catch(showError));

/** Builds the list of the documents in browser storage, with the space that they take. */
export function recentDocuments() {
  const element = h('div', { class: 'recent', hidden: true });
  draw(element).catch(showError);
  return element;
}

/** @param {Element} element */
async function draw(element) {
  const documents = await listRecent();
  const total = documents.reduce((sum, { bytes }) => sum + bytes, 0);
  const choices = documents.map(({ id, name, bytes, nodes }) => ({
    label: documentText(name),
    detail: `${plural(nodes, 'node')} · ${formatBytes(bytes)}`,
    choose: () => show(entryFor({ recent: id }, name)),
    extra: iconButton('trash', `Remove ${visibleText(name)}`, () => remove(id, element).catch(showError)),
  }));
  const unfinished = saving.get().map((entry) => ({
    label: documentText(entry.name),
    detail: 'Being saved in this browser…',
    choose: () => show(entry),
    extra: iconButton('trash', `Stop saving ${visibleText(entry.name)}, and close it`, () => discard(entry)),
  }));
  const heading = h('h3', { class: 'caption' }, 'Recent ', h('span', { class: 'aside' }, `${formatBytes(total)} in this browser`));
  element.replaceChildren(heading, choiceList([...unfinished, ...choices]));
  element.toggleAttribute('hidden', documents.length + unfinished.length === 0);
}

/**
 * @param {string} id
 * @param {Element} list the one that was used
 */
async function remove(id, list) {
  for (const entry of entries.get()) if (entry.recent === id) close(entry);
  await removeRecent(id);
  setBookmark(id, undefined);
  await redraw();
  (list.querySelector('button') ?? list.parentElement?.querySelector('button'))?.focus();
}
