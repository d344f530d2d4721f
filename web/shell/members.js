import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { formatBytes, formatCount } from '../ui/format.js';
import { documentText } from '../ui/text.js';
import { choiceList } from './choices.js';

const MAX_LISTED = 200;

/**
 * Asks which of an archive's documents to open. Closing the dialog cancels the opening.
 * @param {{name: string, size: number}[]} members largest first
 * @param {AbortSignal} signal
 * @returns {Promise<string>}
 */
export function chooseMember(members, signal) {
  return new Promise((resolve, reject) => {
    const list = h('div');
    const filter = h('input', { type: 'search', class: 'field', placeholder: 'Filter by name', 'aria-label': 'Filter by name' });
    const intro = h('p', {}, `This archive holds ${formatCount(members.length)} documents. The largest come first.`);
    const dialog = openDialog('Choose a file', intro, members.length > 10 && filter, list);

    /** @param {{name: string, size: number}} member */
    const choice = ({ name, size }) => ({
      label: documentText(name),
      detail: formatBytes(size),
      choose() {
        resolve(name);
        dialog.close();
      },
    });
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
