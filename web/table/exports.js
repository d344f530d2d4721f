// The ways out of a table: files, cells for a spreadsheet, and the command that gives the same rows.

import { h } from '../ui/dom.js';
import { copy, copyText, download, indentItem, indenting } from '../ui/export.js';
import { Fault } from '../ui/fault.js';
import { iconButton } from '../ui/icons.js';
import { openMenu, openPopup } from '../ui/popup.js';
import { documentText } from '../ui/text.js';
import { copyCells, describeTable, exportCounts, exportTable } from './passes.js';

/** @import { table } from '../engine/calls.js' */
/** @import { Export } from '../ui/export.js' */
/** @import { TableView } from './view.js' */

const CSV = { extension: 'csv', type: 'text/csv' };
const TSV = { extension: 'tsv', type: 'text/tab-separated-values' };
const NDJSON = { extension: 'ndjson', type: 'application/x-ndjson' };
// Few enough that the rows on show, which share their worker, do not wait long.
const CELLS_PER_CALL = 5000;

/**
 * @param {TableView} view
 * @param {HTMLElement} anchor
 */
export function openExportMenu(view, anchor) {
  const { title, extension, mediaType: type } = view.session.info.format;
  /** @type {(label: string, as: Parameters<typeof exportTable>[2], file: typeof CSV) => import('../ui/popup.js').MenuItem} */
  const item = (label, as, file) => ({
    label,
    icon: 'download',
    disabled: !view.session.complete || (as !== 'subtrees' && view.visible.length === 0),
    run: () => download(view.session, tableExport(view, as, file)),
  });
  openMenu(anchor, 'Export', [
    [item('Save as CSV', 'csv', CSV), item('Save as TSV', 'tsv', TSV), item('Save as NDJSON', 'ndjson', NDJSON)],
    [item(`Save the subtrees as ${title}`, 'subtrees', { extension, type }), indentItem()],
    copyItems(view),
  ]);
}

/**
 * @param {TableView} view
 * @returns {import('../ui/popup.js').MenuItem[]}
 */
export function copyItems(view) {
  const disabled = !view.grid.selection.range;
  return [
    { label: 'Copy selected cells', icon: 'copy', hint: 'Ctrl+C', disabled, run: () => copySelection(view, false) },
    { label: 'Copy with headers', icon: 'copy', disabled, run: () => copySelection(view, true) },
  ];
}

/**
 * @param {TableView} view
 * @param {Parameters<typeof exportTable>[2]} as
 * @param {typeof CSV} file
 * @returns {Export}
 */
function tableExport(view, as, file) {
  const { session, data } = view;
  const spec = data.wanted;
  /** @type {Export['write']} */
  const write = async ({ onWrite, ...work }) => {
    if (as !== 'subtrees') await data.allColumns(work);
    const columns = data.columns.filter(({ shown }) => shown).map(({ name, expr }) => ({ name, expr }));
    return exportTable(session, { ...spec, columns }, as, onWrite, { ...work, indent: indenting.get() });
  };
  return { ...file, noun: 'table', part: view.name, write };
}

/**
 * @param {TableView} view
 * @param {table.Spec} spec
 * @param {table.Column} column
 * @returns {Export}
 */
export function countsExport({ session, name }, spec, column) {
  /** @type {Export['write']} */
  const write = async ({ onWrite, ...work }) => {
    await exportCounts(session, spec, column, 'csv', onWrite, work);
    return {};
  };
  return { ...CSV, noun: 'counts', part: `${name}-counts`, write };
}

/**
 * @param {TableView} view
 * @param {boolean} header
 */
export function copySelection({ session, name, grid, visible, data: { shown } }, header) {
  const { range } = grid.selection;
  if (!range || !shown) return;
  const { fromRow, toRow } = range;
  const columns = visible.slice(range.fromColumn, range.toColumn).map(({ name, expr }) => ({ name, expr }));
  const step = Math.ceil(CELLS_PER_CALL / columns.length);
  /** @type {Export['write']} */
  const write = async ({ signal, onProgress, onWrite }) => {
    for (let from = fromRow; from < toRow; from += step) {
      const refs = await shown.list.slice(from, Math.min(from + step, toRow));
      const text = await copyCells(session, { ...shown.spec, columns }, refs, { header: header && from === fromRow });
      // The last line has no end, so that one cell pastes as its value.
      await onWrite(new TextEncoder().encode((from > fromRow ? '\n' : '') + text.replace(/\r?\n$/, '')));
      signal.throwIfAborted();
      onProgress({ done: from - fromRow, total: toRow - fromRow });
    }
    return {};
  };
  copy(session, { ...TSV, noun: columns.length * (toRow - fromRow) === 1 ? 'cell' : 'cells', part: `${name}-cells`, write });
}

/**
 * Shows the query and the command that give the table's rows.
 * @param {TableView} view
 * @param {HTMLElement} anchor
 */
export function openCommand(view, anchor) {
  const { session, settings, data, visible } = view;
  const fault = new Fault('alert');
  const body = h('div', { class: 'table-form table-command' }, fault.element);
  /** @type {(title: string, noun: string, text: string | undefined) => HTMLElement} */
  const block = (title, noun, text) =>
    h(
      'div',
      {},
      h('div', { class: 'profile-heading' }, h('h2', { class: 'caption' }, title), text && iconButton('copy', `Copy the ${noun}`, () => copyText(noun, text))),
      text
        ? h('pre', { tabindex: 0, role: 'group', 'aria-label': title }, documentText(text, { multiline: true }))
        : h('p', { class: 'muted' }, `No ${noun} gives just these rows.`),
    );
  // The command finds the same columns itself, unless the user has changed them.
  const changed = settings.order || settings.hideOthers || settings.columns?.some((column) => column.name || 'shown' in column);
  const columns = changed ? visible.map(({ name, expr }) => ({ name, expr })) : undefined;
  const load = () =>
    describeTable(session, { ...data.wanted, columns }).then(
      ({ query, command }) => {
        body.replaceChildren(block(session.info.format.language, 'query', query), block('Command', 'command', command));
        body.querySelector('button')?.focus();
      },
      (error) => fault.show(error, load),
    );
  load();
  openPopup(anchor, 'Query and command', body);
}
