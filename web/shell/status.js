// The progress of an opening, the status line, and the warnings behind it.

import { cameAsText } from '../engine/exact.js';
import { current, reveal, showInSource } from '../state.js';
import { openDialog } from '../ui/dialog.js';
import { byId, h } from '../ui/dom.js';
import { formatBytes, formatCount, plural } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { documentText } from '../ui/text.js';
import { choiceList } from './choices.js';
import { active, progress } from './documents.js';

/** @typedef {import('../state.js').Session} Session */

export function mountStatus() {
  const summary = h('div', { class: 'status' });
  byId('status').append(progress.element, summary);
  current.subscribe((session) => {
    summary.hidden = !session;
    if (session) summary.replaceChildren(h('span', { class: 'truncate' }, describe(session)), encodingButton(session), warningsButton(session));
  });
}

/** @param {Session} session */
function describe({ complete, url, info }) {
  if (!complete) return `Preview of the first ${plural(info.nodes, 'node')}`;
  const size = info.fileBytes ? `${formatBytes(info.fileBytes)} file` : `${formatBytes(info.blobBytes)} ${url ? 'blob' : 'packed'}`;
  return `${plural(info.nodes, 'node')} · ${plural(info.labels, 'label')} · ${size}`;
}

/** @param {Session} session */
function encodingButton(session) {
  const entry = active.get();
  if (!entry || !cameAsText(session) || !(entry.encoding ?? session.info.report.counts?.['stray-byte'])) return '';
  const onclick = () => import('./encoding.js').then(({ chooseEncoding }) => chooseEncoding(entry, session)).catch(showError);
  return h('button', { type: 'button', class: 'button', title: 'Choose the encoding', onclick }, `${entry.encoding ?? 'Not UTF-8'}…`);
}

/** @param {Session} session */
function warningsButton({ info }) {
  const total = Object.values(info.report.counts ?? {}).reduce((sum, count) => sum + count, 0);
  if (total === 0) return '';
  const onclick = () => openWarnings(info, total);
  return h('button', { type: 'button', class: 'button', onclick }, icon('warning'), plural(total, 'warning'));
}

/**
 * @param {Session['info']} info
 * @param {number} total
 */
function openWarnings({ report, nodes, format }, total) {
  const kinds = Object.entries(report.counts ?? {}).map(([kind, count]) => {
    const listed = (report.warnings ?? []).filter((warning) => warning.kind === kind);
    const choices = listed.map(({ message, file, line, column, node }) => ({
      label: documentText(file ? `${file}: ${message}` : message),
      detail: line ? `line ${formatCount(line)}, column ${formatCount(column)}` : '',
      choose() {
        dialog.close();
        if (line) showInSource({ node: Math.max(0, Math.min(node, nodes - 1)), line, column });
        else reveal(node);
      },
    }));
    const shown = listed.length < count ? `first ${formatCount(listed.length)} of ${formatCount(count)}` : formatCount(count);
    const heading = h('h3', { class: 'caption' }, documentText(kind.replaceAll('-', ' ')), ' ', h('span', { class: 'aside' }, shown));
    return h('div', {}, heading, choiceList(choices));
  });
  const intro = h('p', { class: 'muted' }, `Copse worked round these faults in the ${format.folder ? 'files' : 'file'}. Choose one to see its place.`);
  const dialog = openDialog(plural(total, 'warning'), intro, ...kinds);
}
