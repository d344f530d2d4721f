// Keeps the address in step with the document, the tab, the selected node and the table, and follows Back and Forward.

import { current, lastMove, reveal, selected, table, view } from '../state.js';
import { resolveNode } from '../tree/goto.js';
import { getParam, onNavigate, setParams } from '../ui/address.js';
import { formatCount, plural } from '../ui/format.js';
import { showError } from '../ui/notices.js';
import { together } from '../ui/observable.js';
import { active, entries, entryForName, entryForURL, show } from './documents.js';
import { isFile } from './entry.js';
import { embedded, VIEWS } from './views.js';

// Browsers limit how often the address may change, and a held arrow key would exceed that.
const STEP_DELAY_MS = 200;

let following = 0; // how many addresses are being followed; meanwhile the address is left alone
let stepping = false; // whether the newest entry in the history came from a step
let timer = 0;

export function followAddress() {
  follow();
  onNavigate(follow);
  table.subscribe((settings) => {
    const entry = active.get();
    if (entry) entry.table = settings;
  });
  for (const cause of [active, current, selected, view, table]) cause.subscribe(() => queueMicrotask(changed));
  active.subscribe((entry) => (document.title = entry ? `${entry.name} – Copse` : 'Copse'));
}

async function follow() {
  clearTimeout(timer);
  stepping = false;
  const url = getParam('url');
  const target = getParam('node');
  const tab = VIEWS.find((name) => name === getParam('view')) ?? (getParam('lesson') === null ? 'tree' : 'clusters');
  const entry = url ? entryForURL(url) : localEntry();
  const expected = url ? undefined : entry?.nodes;
  // After a reload the rows stay as they were, even if the selected one is out of sight.
  const kept = entry && !entry.session && String(entry.selected) === target ? entry.nodes : undefined;

  /** @param {import('../state.js').Session} session */
  async function prepare(session) {
    const title = 'Could not go to the node in the link';
    const { nodes } = session.info;
    if (kept === nodes) return () => view.set(tab);
    if (expected && expected !== nodes && target !== null) {
      const run = () => resolveNode(session, target).then(reveal, (error) => showError(error, { title }));
      const cause = `The link was made from a file of ${plural(expected, 'node')}, and this one has ${formatCount(nodes)}.`;
      return () => showError(cause, { title: 'This is not the same file', remedy: { label: 'Go there anyway', run } });
    }
    const node = target === null ? null : await resolveNode(session, target).catch((error) => showError(error, { title }));
    return () => {
      if (typeof node === 'number') reveal(node, { focus: false });
      else selected.set(null);
      view.set(tab);
    };
  }

  if (entry) entry.table = getParam('table');
  if (entry === active.get()) table.set(getParam('table'));
  view.set(tab);
  following++;
  try {
    if (entry?.session) {
      const arrive = await prepare(entry.session);
      together(() => {
        show(entry);
        arrive();
      });
    } else {
      await show(entry, target === null ? {} : { prepare });
    }
  } finally {
    following--;
  }
  // A link that failed stays in the address, so that a reload tries it again.
  if (active.get() || !(url || getParam('file'))) record(false);
}

/** Returns the entry of a document that has no address: the one that the history knows, or else the file that a link names. */
function localEntry() {
  const name = getParam('file');
  const known = entries.get().find(({ id }) => id === history.state?.document);
  return known ?? (name ? entryForName(name, Number(getParam('nodes')) || undefined) : null);
}

function changed() {
  const changes = unrecorded();
  if (following > 0 || changes.length === 0) return;
  const move = lastMove.get();
  const step = changes.join() === 'node' && move?.kind === 'step' && move.node === selected.get();
  clearTimeout(timer);
  if (step && stepping) timer = window.setTimeout(record, STEP_DELAY_MS, false);
  // Dragging a column's edge changes the table at every move.
  else if (changes.join() === 'table') timer = window.setTimeout(record, STEP_DELAY_MS, !embedded);
  // The count is known once a preview has given way to the whole document, which is no step.
  else if (changes.every((name) => name === 'file' || name === 'nodes')) record(false);
  else record(!embedded); // an iframe shares the history of the page round it
  stepping = step;
}

function place() {
  const entry = active.get();
  const file = entry && isFile(entry) ? entry : undefined;
  return {
    url: entry?.url ?? null,
    file: file?.name ?? null,
    nodes: file?.nodes?.toString() ?? null,
    node: selected.get()?.toString() ?? null,
    view: view.get() === 'tree' ? null : view.get(),
    table: table.get(),
  };
}

/** Names what differs between the page and its entry in the history. */
function unrecorded() {
  const names = Object.entries(place()).flatMap(([name, value]) => (getParam(name) === value ? [] : name));
  return history.state?.document === active.get()?.id ? names : [...names, 'document'];
}

/** @param {boolean} push */
function record(push) {
  setParams(place(), { push });
  // A dropped file has no address, so the history knows it by its entry.
  if (history.state?.document !== active.get()?.id) history.replaceState({ document: active.get()?.id }, '');
}
