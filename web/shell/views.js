// The tabs and side panels. Each feature's module is fetched when it is first on show.

import { current, view } from '../state.js';
import { getParam } from '../ui/address.js';
import { byId, h } from '../ui/dom.js';
import { iconButton } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { Observable } from '../ui/observable.js';
import { addShortcut } from '../ui/shortcuts.js';
import { openMade } from './drop.js';
import { openSourcesDialog } from './start.js';

/** @type {import('../state.js').View[]} */
export const VIEWS = ['tree', 'table', 'source', 'overview', 'clusters', 'statistics'];

/** The views that have a selected node, and so the inspector beside them. */
const INSPECTED = ['tree', 'source'];

/** Whether the page is a bare view in someone else's page. */
export const embedded = getParam('embed') !== null;

const FEATURES = {
  table: async () => (await import('../table/index.js')).mount(byId('view-table')),
  source: async () => (await import('../source/index.js')).mount(byId('view-source')),
  clusters: async () => (await import('../lesson/index.js')).mount(byId('view-clusters')),
  overview: async () => (await import('../overview/index.js')).mount(byId('view-overview')),
  statistics: async () => (await import('../statistics/index.js')).mount(byId('view-statistics')),
  search: mountSearch,
  inspector: async () => (await import('../inspector/index.js')).mount(byId('inspector'), openMade),
};

const mounted = new Set();
const wide = matchMedia('(width >= 980px)');
const inspecting = new Observable(!embedded && wide.matches);

export function mountViews() {
  document.body.classList.toggle('embed', embedded);
  mountTabs();
  mountInspectorSwitch();
  for (const name of ['table', 'source', 'overview', 'statistics']) byId(`view-${name}`).append(needsDocument());
  for (const cause of [view, current, inspecting]) cause.subscribe(update);
}

/** Gets ready what every document shows, while the start screen leaves time for it. */
export function mountAhead() {
  if (!embedded) mountOnce('search');
  if (inspecting.get()) mountOnce('inspector');
}

function update() {
  const shown = view.get();
  const open = current.get() !== null;
  for (const name of VIEWS) {
    Object.assign(byId(`tab-${name}`), { ariaSelected: String(name === shown), tabIndex: name === shown ? 0 : -1 });
    byId(`view-${name}`).hidden = name !== shown;
  }
  byId('search').hidden = !open;
  byId('workspace').classList.toggle('whole', !open || shown === 'clusters' || shown === 'table');
  byId('inspector').hidden = !(open && INSPECTED.includes(shown) && inspecting.get());

  if (shown === 'clusters' || (open && shown !== 'tree')) mountOnce(shown);
  if (open && !embedded) mountOnce('search');
  if (!byId('inspector').hidden) mountOnce('inspector');
}

/** @param {keyof typeof FEATURES} name */
function mountOnce(name) {
  if (mounted.has(name)) return;
  mounted.add(name);
  // A browser remembers that a module failed to load, so only a reload can try again.
  FEATURES[name]().catch((error) => showError(error, { title: 'Part of Copse did not load. Reload the page.' }));
}

/** The field is part of the page, so that it takes keys before the rest of search has come. */
async function mountSearch() {
  const field = /** @type {HTMLInputElement} */ (byId('query'));
  const loaded = new AbortController();
  let entered = false;
  field.addEventListener('keydown', ({ key }) => (entered = key === 'Enter'), { signal: loaded.signal });
  const search = await (await import('../search/index.js')).mount(field, byId('hits'));
  loaded.abort();
  if (entered) search.enter(1);
  else if (field.value && field === document.activeElement) field.dispatchEvent(new Event('input')); // for its suggestions
}

function mountTabs() {
  for (const name of VIEWS) byId(`tab-${name}`).addEventListener('click', () => view.set(name));
  byId('tabs').addEventListener('keydown', (event) => {
    const at = VIEWS.indexOf(view.get());
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    view.set(VIEWS[(to + VIEWS.length) % VIEWS.length]);
    byId(`tab-${view.get()}`).focus();
  });
}

function mountInspectorSwitch() {
  const toggle = () => inspecting.set(!inspecting.get());
  const usable = () => current.get() !== null && INSPECTED.includes(view.get());
  const button = iconButton('panel', 'Inspector', toggle);
  wide.addEventListener('change', () => wide.matches || inspecting.set(false));
  inspecting.subscribe((on) => (button.ariaExpanded = String(on)));
  for (const cause of [view, current]) cause.subscribe(() => (button.disabled = !usable()));
  current.subscribe((session) => (button.hidden = !session));
  byId('tools').append(button);
  addShortcut({ group: 'Page', keys: ['Ctrl+i'], label: 'Show or hide the inspector', run: toggle, when: usable });
}

function needsDocument() {
  const element = h(
    'div',
    { class: 'empty needs-document' },
    h('p', {}, 'This view describes a document, and none is open.'),
    h('button', { type: 'button', class: 'button primary', onclick: openSourcesDialog }, 'Open a document'),
  );
  current.subscribe((session) => (element.hidden = session !== null));
  return element;
}
