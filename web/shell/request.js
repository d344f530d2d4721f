// Asks for a file that the page knows only by its name: one from a link, or from before a reload.

import { listRecent, nameOfAll, prepareToPack } from '../engine/index.js';
import { openDialog } from '../ui/dialog.js';
import { byId, h } from '../ui/dom.js';
import { documentText, visibleText } from '../ui/text.js';
import { chooseFolder } from './drop.js';

/** @import { Entry, Source } from './entry.js' */

/**
 * Returns the source of an entry that has none. Closing the dialog rejects with an AbortError.
 * @param {Entry} entry
 * @param {(take: (items: import('../engine/folder.js').Item[]) => void) => void} divert has the files and folders that are next dropped or chosen go to take
 * @param {AbortSignal} signal
 * @returns {Promise<Source>}
 */
export async function requestSource({ name, recent, nodes }, divert, signal) {
  const kept = await listRecent();
  signal.throwIfAborted();
  if (recent && kept.some(({ id }) => id === recent)) return { recent };
  // It may be another version of the file, so it is only offered.
  const alike = kept.find((other) => other.name === name && other.nodes === (nodes ?? other.nodes));
  const [fileName] = name.split('/'); // The rest names a member of an archive.

  prepareToPack();
  return new Promise((resolve, reject) => {
    /** @param {Source} source */
    const answer = (source) => {
      resolve(source);
      dialog.close();
    };
    const choose = h('button', { type: 'button', class: 'button primary', onclick: () => byId('file').click() }, 'Choose the file');
    const folder = h('button', { type: 'button', class: 'button', onclick: chooseFolder }, 'Choose a folder');
    const dialog = openDialog(
      `Open ${visibleText(fileName)}`,
      h('p', {}, 'This page shows a place in ', h('strong', {}, documentText(name)), '. Copse uploads nothing, so it needs the file from you.'),
      h('p', { class: 'muted' }, 'Drop the file here or choose it, and Copse goes to that place.'),
      h('div', { class: 'inline' }, choose, folder, alike && h('button', { type: 'button', class: 'button', onclick: () => answer({ recent: alike.id }) }, 'Use the copy in Recent')),
    );
    choose.focus();
    divert((items) => {
      const files = items.flatMap((item) => (item instanceof File && !item.webkitRelativePath ? item : []));
      const asOne = files.length < items.length || (files.length > 1 && nameOfAll(items) === name);
      answer(asOne ? { items, name: nameOfAll(items) } : (files.find((file) => file.name === fileName) ?? files[0]));
    });
    signal.addEventListener('abort', () => dialog.close());
    dialog.addEventListener('close', () => reject(new DOMException('No file was chosen.', 'AbortError')));
  });
}
