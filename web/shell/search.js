// The search field, which takes keys from the first row on. The rest of search comes later, and adopts the field.

import { current } from '../state.js';
import { byId } from '../ui/dom.js';
import { addShortcut } from '../ui/shortcuts.js';

const field = () => /** @type {HTMLInputElement} */ (byId('query'));

export function listenForSearch() {
  const run = () => {
    field().focus();
    field().select();
  };
  const when = () => current.get() !== null && field().checkVisibility();
  addShortcut({ group: 'Search', keys: ['/', 'Ctrl+f'], label: 'Search for text or by a query', run, when });
}

export async function loadSearch() {
  let entered = false;
  const loaded = new AbortController();
  field().addEventListener('keydown', ({ key }) => (entered = key === 'Enter'), { signal: loaded.signal });
  const search = await (await import('../search/index.js')).mount(field(), byId('hits'));
  loaded.abort();
  if (entered) search.enter(1);
}
