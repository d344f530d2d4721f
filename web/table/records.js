// Choosing what the rows are.

import { searching, selected, showTable } from '../state.js';
import { h } from '../ui/dom.js';
import { Fault } from '../ui/fault.js';
import { formatCount } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { documentText } from '../ui/text.js';
import { likelyRecords } from './passes.js';

/** @import { nodeset, table } from '../engine/calls.js' */
/** @import { Session } from '../engine/index.js' */

// The items of a list may have no name.
const NAMELESS = 'items';

/**
 * Offers the document's likely records, and the sets round the selected node.
 * @param {Session} session
 * @param {() => void} [onChoose]
 */
export function recordChooser(session, onChoose) {
  const fault = new Fault('alert');
  const list = h('div', { class: 'records-list', role: 'group', 'aria-label': 'Likely records' }, h('p', { class: 'muted', role: 'status' }, 'Looking for records…'));
  /** @type {(choose: () => unknown, name: string, detail: string, count?: string) => HTMLElement} */
  const choice = (choose, name, detail, count) => {
    const onclick = () => {
      onChoose?.();
      choose();
    };
    const words = [h('b', { class: 'truncate' }, documentText(name)), ' ', h('span', { class: 'number muted' }, count), ' ', h('code', { class: 'sheet-name muted' }, documentText(detail))];
    return h('button', { type: 'button', onclick }, icon('table'), words);
  };
  const load = async () => {
    try {
      const node = selected.get();
      const [records, [near]] = await Promise.all([likelyRecords(session), node ? session.call('describe', { nodes: [node] }) : []]);
      const choices = records.map(({ rows, name, path, seen }) => choice(() => showTable(rows), name || NAMELESS, path, `at least ${formatCount(seen)}`));
      list.replaceChildren(...(choices.length > 0 ? choices : [h('p', { class: 'muted' }, 'Nothing repeats in the start of this document.')]));
      const query = searching.get();
      if (query) list.prepend(choice(() => showTable({ kind: 'hits', query }), 'The hits of your search', query.text));
      if (!node) return;
      list.append(
        h('h3', { class: 'caption' }, 'The selected node'),
        choice(() => showChildren(session, node), 'Its children', near.path),
        choice(() => showTable({ kind: 'siblings', node }), 'It and its siblings', near.path),
      );
    } catch (error) {
      list.replaceChildren();
      fault.show(error, load);
    }
  };
  load();
  return h(
    'div',
    { class: 'records' },
    h('h2', {}, 'Choose the rows'),
    fault.element,
    list,
    h('p', { class: 'muted' }, 'The hits of a search, and any path of the Overview, can be rows too.'),
  );
}

/**
 * Shows a node's children: those that make records if there are any, or else all of them.
 * @param {Session} session
 * @param {number} node
 */
export async function showChildren(session, node) {
  /** @param {table.Records} records */
  const areChildren = async ({ rows }) =>
    rows.kind === 'children' ? (rows.node ?? 0) === node : (await session.call('document.parent', { node: rows.node ?? 0 })) === node;
  /** @type {nodeset.Spec} */
  let rows = { kind: 'children', node };
  try {
    const records = await likelyRecords(session, node);
    const direct = await Promise.all(records.map(areChildren));
    rows = records[direct.indexOf(true)]?.rows ?? rows;
  } catch {
    // The table reads the same nodes, and will say what is wrong.
  }
  showTable(rows);
}

/**
 * Returns a word for some rows, which also goes in the names of files, and a phrase for them.
 * @param {Session} session
 * @param {nodeset.Spec} rows
 */
export async function nameRows(session, { kind, node = 0, title, query }) {
  if (kind === 'hits') return { name: 'hits', phrase: query?.expression ? query.text : `Records with “${query?.text}”` };
  if (title) return { name: title, phrase: title };
  const name = node === 0 ? 'the document' : (await session.call('describe', { nodes: [node] }))[0].name || NAMELESS;
  return kind === 'children' ? { name: 'children', phrase: `Children of ${name}` } : { name, phrase: name };
}
