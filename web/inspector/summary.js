// What the inspector says about a node apart from its content: its name and path, and its numbers.

import { showInSource } from '../state.js';
import { h } from '../ui/dom.js';
import { copyPath } from '../ui/export.js';
import { formatCount } from '../ui/format.js';
import { iconButton } from '../ui/icons.js';
import { documentText } from '../ui/text.js';
import { onSelection } from './actions.js';

/** @import { Session } from '../engine/index.js' */
/** @typedef {import('../engine/calls.js').ViewerCalls['inspect']['result']} Facts */

const PATH_LENGTH = 100;

/**
 * @param {Facts} facts
 * @param {Session} session
 */
export function title({ name, role, path, format }, { complete }) {
  return h(
    'div',
    { class: 'inspector-title' },
    h('div', { class: 'inspector-heading' }, h('h2', { class: 'mono truncate' }, documentText(name)), h('span', { class: 'muted' }, role)),
    h(
      'div',
      { class: 'inspector-path' },
      h('code', {}, lastSteps(path).flatMap((step) => [documentText(step), h('wbr')])),
      iconButton('copy', 'Copy path', onSelection(copyPath)),
    ),
    format.notations && h('div', { class: 'inspector-notations muted' }, 'Copy as', ...format.notations.map(notationButton)),
    !complete && h('p', { class: 'muted' }, 'The file is still being read, so counts and paths may change.'),
  );
}

/**
 * Cuts a path where a line may break, and keeps what is worth the room.
 * @param {string} path
 */
function lastSteps(path) {
  const steps = path.split(/(?=\/)|(?<=\])(?=[.[])/);
  const from = steps.findIndex((_, i) => i === steps.length - 1 || steps.slice(i).join('').length <= PATH_LENGTH);
  return from > 0 ? ['…', ...steps.slice(from)] : steps;
}

/** @param {string} notation */
function notationButton(notation) {
  const onclick = onSelection((session, node) => copyPath(session, node, notation));
  return h('button', { type: 'button', class: 'button quiet', 'aria-label': `Copy the path as ${notation}`, onclick }, notation);
}

/**
 * @param {number} node
 * @param {Facts} facts
 * @param {Promise<number>} line 0 if the blob has none; it may have far to come, and nothing waits for it
 */
export function numbers(node, { leaf, depth, children, size, inFile }, line) {
  const link = h('button', { type: 'button', class: 'inspector-line', 'aria-label': 'Show in the source', onclick: () => showInSource({ node }) }, '…');
  line.then(
    (n) => (n ? Object.assign(link, { textContent: formatCount(n), ariaLabel: `Line ${formatCount(n)}: show in the source` }) : link.replaceWith('not kept')),
    () => {}, // The Source view tells why.
  );
  return h(
    'dl',
    { class: 'inspector-facts' },
    inFile && fact('Line', link, 'Where it begins in the source. Blobs of the first release keep no lines.'),
    fact('Node', formatCount(node), 'Its place in document order, from 0'),
    fact('Depth', formatCount(depth), 'The document has depth 0'),
    !leaf && fact('Children', formatCount(children), 'Not counting attributes'),
    !leaf && fact('Descendants', formatCount(size - 1), 'All the nodes under it, attributes included'),
  );
}

/**
 * @param {string} term
 * @param {Node | string} value
 * @param {string} meaning
 */
function fact(term, value, meaning) {
  return h('div', { title: meaning }, h('dt', {}, term), h('dd', { class: 'number' }, value));
}
