// Keeps the address in step with the document, the tab, the selected node and the table, and follows Back and Forward.

import { lastMove, reveal, selected, table, view } from '../state.js';
import { resolveNode } from '../tree/goto.js';
import { getParam, onNavigate, setParams } from '../ui/address.js';
import { showError } from '../ui/notices.js';
import { together } from '../ui/observable.js';
import { active, entries, entryForURL, show } from './documents.js';
import { embedded, VIEWS } from './views.js';

// Browsers limit how often the address may change, and a held arrow key would exceed that.
const STEP_DELAY_MS = 200;

let following = 0; // how many addresses are being followed; meanwhile the address is left alone
let stepping = false; // whether the newest entry in the history came from a step
let timer = 0;
/** @type {WeakMap<object, string | null>} each open document's table */
const tables = new WeakMap();

export function followAddress() {
  follow();
  onNavigate(follow);
  active.subscribe((entry) => table.set((entry && tables.get(entry)) ?? null));
  table.subscribe((settings) => {
    const entry = active.get();
    if (entry) tables.set(entry, settings);
  });
  for (const cause of [active, selected, view, table]) cause.subscribe(() => queueMicrotask(changed));
  active.subscribe((entry) => (document.title = entry ? `${entry.name} – Copse` : 'Copse'));
}

async function follow() {
  clearTimeout(timer);
  stepping = false;
  const url = getParam('url');
  const target = getParam('node');
  const tab = VIEWS.find((name) => name === getParam('view')) ?? (getParam('lesson') === null ? 'tree' : 'clusters');
  const entry = url ? entryForURL(url) : (entries.get().find(({ id }) => id === history.state?.document) ?? null);

  /** @param {import('../state.js').Session} session */
  async function prepare(session) {
    const title = 'Could not go to the node in the link';
    const node = target === null ? null : await resolveNode(session, target).catch((error) => showError(error, { title }));
    return () => {
      if (typeof node === 'number') reveal(node, { focus: false });
      else selected.set(null);
      view.set(tab);
    };
  }

  if (entry) tables.set(entry, getParam('table'));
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
  if (active.get() || !url) record(false);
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
  else record(!embedded); // an iframe shares the history of the page round it
  stepping = step;
}

function place() {
  return {
    url: active.get()?.url ?? null,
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
