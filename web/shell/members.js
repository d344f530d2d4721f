import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { formatBytes, formatCount } from '../ui/format.js';
import { documentText } from '../ui/text.js';
import { choiceList } from './choices.js';

const MAX_LISTED = 200;

/**
 * Asks which of an archive's documents to open, and gives '' for all of its files. Closing the dialog cancels the opening.
 * @param {{name: string, size: number}[]} members largest first
 * @param {number} files how many it has, of any kind
 * @param {AbortSignal} signal
 * @returns {Promise<string>}
 */
export async function chooseMember(members, files, signal) {
  if (members.length === 0) return ''; // It holds only other archives.
  return new Promise((resolve, reject) => {
    const list = h('div');
    const filter = h('input', { type: 'search', class: 'field', placeholder: 'Filter by name', 'aria-label': 'Filter by name' });
    /** @param {string} name */
    const answer = (name) => {
      resolve(name);
      dialog.close();
    };
    const all = h('button', { type: 'button', class: 'button', onclick: () => answer('') }, `Open all ${formatCount(files)} files as one`);
    const intro = h('p', {}, 'Or choose one document of this archive. The largest come first.');
    const dialog = openDialog('Choose a file', h('div', { class: 'inline' }, all), intro, members.length > 10 && filter, list);

    /** @param {{name: string, size: number}} member */
    const choice = ({ name, size }) => ({ label: documentText(name), detail: formatBytes(size), choose: () => answer(name) });
    const draw = () => {
      const matches = members.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
      list.replaceChildren(choiceList(matches.slice(0, MAX_LISTED).map(choice)));
      if (matches.length > MAX_LISTED) list.append(h('p', { class: 'empty' }, 'Filter by name to see the rest.'));
    };
    draw();
    list.querySelector('button')?.focus();
    filter.addEventListener('input', draw);
    signal.addEventListener('abort', () => dialog.close());
    dialog.addEventListener('close', () => reject(new DOMException('No file was chosen.', 'AbortError')));
  });
}
