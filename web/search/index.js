// Search: the box in the toolbar, and the panel of results beside the tree.

import { current, selected } from '../state.js';
import { h, loadStyles } from '../ui/dom.js';
import { addShortcut } from '../ui/shortcuts.js';
import { SearchBox } from './box.js';
import { prepare } from './find.js';
import { Results } from './results.js';

/** @import { Query } from './find.js' */

const FIELDS = /** @type {const} */ ([
  ['names', 'Names'],
  ['attributes', 'Attribute values'],
  ['content', 'Text'],
]);

/**
 * @param {HTMLElement} boxContainer
 * @param {HTMLElement} panel
 */
export async function mount(boxContainer, panel) {
  await loadStyles(new URL('search.css', import.meta.url));
  const search = new Search(panel);
  boxContainer.append(search.box.element);

  const group = 'Search';
  const open = () => current.get() !== null;
  const found = () => search.results !== undefined;
  addShortcut({ group, keys: ['/', 'Ctrl+f'], label: 'Search for text or by a query', run: () => search.box.focus(), when: open });
  addShortcut({ group, keys: ['F3'], label: 'Next hit (or Enter in the box)', run: () => search.results?.step(1), when: found });
  addShortcut({ group, keys: ['Shift+F3'], label: 'Previous hit (or Shift+Enter)', run: () => search.results?.step(-1), when: found });
  addShortcut({ group, keys: ['Escape'], label: 'Stop the search and close its results', run: () => search.leave(), when: found });
}

/** Turns what the box says into a search of the current document. */
class Search {
  #panel;
  #checks = FIELDS.map(() => h('input', { type: 'checkbox', checked: true, onchange: () => this.#repeat() }));
  #fields = h(
    'div',
    { class: 'search-fields', role: 'group', 'aria-label': 'Search in' },
    FIELDS.map(([, label], i) => h('label', {}, this.#checks[i], label)),
  );
  /** The root of "this subtree": the last selection that was not a step through the hits. */
  #scope = 0;

  /** @type {Results | undefined} */
  results;
  box = new SearchBox({
    onFocus: () => {
      const session = current.get();
      if (session) prepare(session);
    },
    onEnter: (direction) => this.#enter(direction),
    onSwitch: () => this.#repeat(),
    onDown: () => this.results?.focus(),
    onEmpty: () => this.#close(),
    onEscape: () => this.leave(),
    // The box does without suggestions if they fail: a search will report what is wrong.
    suggest: async (typed) => (await current.get()?.call('suggest', { ...typed, within: this.#readQuery().within }).catch(() => {})) ?? { start: 0 },
  });

  /** @param {HTMLElement} panel */
  constructor(panel) {
    this.#panel = panel;
    selected.subscribe((node) => {
      if (node !== this.results?.revealed) this.#scope = node ?? 0;
    });
    current.subscribe((session) => {
      const { results } = this;
      if (session) this.box.setLanguage(session.info.format);
      if (results && session?.opening === results.session.opening) {
        this.#start(results.query, { revealFirst: results.revealed < 0 });
        return;
      }
      this.#close();
      this.#scope = selected.get() ?? 0;
    });
  }

  /** Closes the results, and gives the keyboard back to the tree. */
  leave() {
    this.#close();
    /** @type {HTMLElement | null} */ (document.querySelector('[role=tree]'))?.focus();
  }

  /** @param {1 | -1} direction */
  #enter(direction) {
    const query = this.#readQuery();
    if (this.results?.sound && JSON.stringify(query) === JSON.stringify(this.results.query)) this.results.step(direction);
    else this.#start(query);
  }

  /** Searches again after an option has changed. */
  #repeat() {
    // The last field that is ticked stays so: a search of nowhere is no use.
    const ticked = this.#checks.filter(({ checked }) => checked);
    for (const check of this.#checks) check.disabled = ticked.length === 1 && check.checked;
    if (this.results) this.#start(this.#readQuery());
  }

  /** @returns {Query} */
  #readQuery() {
    const { subtree, ...query } = this.box.read();
    const fields = FIELDS.filter((_, i) => this.#checks[i].checked).map(([name]) => name);
    return { ...query, fields, within: subtree ? this.#scope : 0 };
  }

  /** @param {Query} query */
  #start(query, { revealFirst = true } = {}) {
    const session = current.get();
    const focused = document.activeElement;
    this.#close();
    if (!session || query.text === '') return;
    this.#fields.hidden = Boolean(query.expression);
    this.results = new Results(session, query, {
      options: this.#fields,
      revealFirst,
      onRetry: () => this.#start(query),
      onClose: () => this.leave(),
      onFault: (column) => this.box.pointAt(column),
      onTry: (text) => this.box.run(text),
      onAsText: query.expression && this.box.guessing ? () => this.#asText() : undefined,
    });
    this.#panel.append(this.results.element);
    this.#panel.hidden = false;
    // The fields have moved to the new panel, which took the focus from them.
    if (focused instanceof HTMLElement && this.#fields.contains(focused)) focused.focus();
  }

  #asText() {
    this.box.chooseExpression(false);
    this.box.focus();
    this.#repeat();
  }

  #close() {
    this.results?.close();
    this.results = undefined;
    this.#panel.hidden = true;
  }
}
