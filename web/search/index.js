// Search: the box in the toolbar, and the panel of results beside the tree.

import { current, searching, searchScope, selected } from '../state.js';
import { h, loadStyles } from '../ui/dom.js';
import { addShortcut } from '../ui/shortcuts.js';
import { splitter } from '../ui/splitter.js';
import { compile } from '../workers/wasm.js';
import { SearchBox } from './box.js';
import { prepare } from './find.js';
import { rememberSearch } from './history.js';
import { Results } from './results.js';

/** How long a dropped file's first screen has the cores to itself. */
const REST_MS = 1000;

/** @import { Query } from './find.js' */

const FIELDS = /** @type {const} */ ([
  ['names', 'Names'],
  ['attributes', 'Attribute values'],
  ['content', 'Text'],
]);

/**
 * @param {HTMLInputElement} input
 * @param {HTMLElement} panel
 */
export async function mount(input, panel) {
  await loadStyles(new URL('search.css', import.meta.url));
  const search = new Search(input, panel);
  panel.after(splitter(panel, 'search results'));

  const group = 'Search';
  const found = () => search.results !== undefined;
  addShortcut({ group, keys: ['F3'], label: 'Next hit (or Enter in the box)', run: () => search.results?.step(1), when: found });
  addShortcut({ group, keys: ['Shift+F3'], label: 'Previous hit (or Shift+Enter)', run: () => search.results?.step(-1), when: found });
  addShortcut({ group, keys: ['Escape'], label: 'Stop the search and close its results', run: () => search.leave(), when: found });
  return search;
}

/**
 * A file that was dropped is soon searched. The workers for that wait for those of its blob to end, to spare memory.
 * @param {import('../state.js').Session} session
 */
async function prepareAtRest(session) {
  await Promise.allSettled([compile('finder'), session.recent]);
  if (session === current.get()) prepare(session);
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
  box;

  /**
   * @param {HTMLInputElement} input
   * @param {HTMLElement} panel
   */
  constructor(input, panel) {
    const asked = searching.get(); // before this module came
    this.#panel = panel;
    this.box = new SearchBox(input, {
      onFocus: () => {
        const session = current.get();
        if (session) prepare(session);
      },
      onEnter: (direction) => this.enter(direction),
      onSwitch: () => this.#repeat(),
      onDown: () => this.results?.focus(),
      onEmpty: () => this.#close(),
      onEscape: () => this.leave(),
      // The box does without suggestions if they fail: a search will report what is wrong.
      suggest: async (typed) => (await current.get()?.call('suggest', { ...typed, within: this.#readQuery().within }).catch(() => {})) ?? { start: 0 },
    });
    selected.subscribe((node) => {
      if (node !== this.results?.revealed) this.#scope = node ?? 0;
    });
    current.subscribe((session) => {
      const { results } = this;
      if (session) this.box.setLanguage(session.info.format);
      if (session?.complete && session.info.fileBytes) setTimeout(prepareAtRest, REST_MS, session);
      if (results && session?.opening === results.session.opening) {
        this.#start(results.query, { revealFirst: results.revealed < 0 });
        return;
      }
      this.#close();
      this.#scope = selected.get() ?? 0;
    });
    searching.subscribe((query) => query && query !== this.results?.query && this.#resume(query));
    searching.set(asked);
    searchScope.subscribe((scope) => scope && this.#narrow(scope.node));
  }

  /** Closes the results, and gives the keyboard back to the tree. */
  leave() {
    this.#close();
    /** @type {HTMLElement | null} */ (document.querySelector('[role=tree]'))?.focus();
  }

  /**
   * Searches for what the box says, or goes to the next hit if that has been done.
   * @param {1 | -1} direction
   */
  enter(direction) {
    const query = this.#readQuery();
    rememberSearch(query);
    if (this.results?.sound && JSON.stringify(query) === JSON.stringify(this.results.query)) this.results.step(direction);
    else this.#start(query);
  }

  /** @param {Query} query a search from before a reload */
  #resume(query) {
    this.box.write(query);
    this.box.chooseSubtree(Boolean(query.within));
    this.#scope = query.within || this.#scope;
    FIELDS.forEach(([name], i) => (this.#checks[i].checked = query.fields?.includes(name) ?? true));
    this.#keepOneField();
    this.#start(this.#readQuery(), { revealFirst: false });
  }

  /** @param {number} node */
  #narrow(node) {
    this.#scope = node;
    this.box.chooseSubtree(true);
    this.box.focus();
    this.#repeat();
  }

  /** Searches again after an option has changed. */
  #repeat() {
    this.#keepOneField();
    if (this.results) this.#start(this.#readQuery());
  }

  /** The last field that is ticked stays so: a search of nowhere is no use. */
  #keepOneField() {
    const ticked = this.#checks.filter(({ checked }) => checked);
    for (const check of this.#checks) check.disabled = ticked.length === 1 && check.checked;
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
    searching.set(query);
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
    searching.set(null);
  }
}
