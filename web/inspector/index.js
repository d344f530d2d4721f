// The side panel that shows the selected node's content, describes it, and takes it out.

import { Coalescer } from '../lib/coalescer.js';
import { current, painted, searching, selected } from '../state.js';
import { h, loadStyles } from '../ui/dom.js';
import { Fault } from '../ui/fault.js';
import { splitter } from '../ui/splitter.js';
import { actions } from './actions.js';
import { attributesSection } from './attributes.js';
import { contentSection } from './content.js';
import { centre } from './parts.js';
import { numbers, title } from './summary.js';
import { valueSection } from './value.js';

/** @import { Showing } from './parts.js' */

// Longer than the gap between the repeats of a held key, so that those ask for nothing.
const REST_MS = 90;

/**
 * @param {HTMLElement} container
 * @param {Showing['open']} open
 */
export async function mount(container, open) {
  await loadStyles(new URL('inspector.css', import.meta.url));
  const panel = new Panel(container, open);
  container.before(splitter(container, 'inspector'));
  current.subscribe(() => panel.clear());
  for (const cause of [current, selected, searching, painted]) cause.subscribe(() => panel.schedule());
  new ResizeObserver(() => panel.schedule()).observe(container);
}

/** What the panel should be about. With nothing selected, that is the document. */
function subject() {
  const search = searching.get();
  return { session: current.get(), node: selected.get() ?? 0, query: search && !search.expression ? search : undefined };
}

/** @param {ReturnType<typeof subject> | undefined} known */
function isSubject(known) {
  const { session, node, query } = subject();
  return known?.session === session && known.node === node && known.query === query;
}

class Panel {
  #container;
  #open;
  #fault = new Fault('status');
  #body = h('div', { class: 'inspector' });
  /** @type {ReturnType<typeof subject> | undefined} */
  #shown;
  /** Ends the work of the sections on show. */
  #life = new AbortController();
  #timer = 0;

  /**
   * @param {HTMLElement} container
   * @param {Showing['open']} open
   */
  constructor(container, open) {
    this.#container = container;
    this.#open = open;
    container.append(this.#fault.element, this.#body);
  }

  clear() {
    this.#shown = undefined;
    this.#life.abort();
    this.#fault.clear();
    this.#body.replaceChildren();
  }

  /** Catches up with the selection once it rests. */
  schedule() {
    this.#body.classList.toggle('stale', !isSubject(this.#shown));
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(this.#updating.request, REST_MS);
  }

  #updating = new Coalescer(async () => {
    const wanted = subject();
    const { session, node } = wanted;
    if (!session || !painted.get() || this.#container.hidden || isSubject(this.#shown)) return;
    const life = new AbortController();
    /** @param {unknown} error */
    const fail = (error) => void (isSubject(wanted) && this.#fault.show(error, () => this.#reload()));
    this.#fault.clear();
    try {
      const [facts, query] = await Promise.all([session.call('inspect', { node }), ifSound(session, wanted.query)]);
      if (!isSubject(wanted)) return;
      const showing = { session, query, signal: life.signal, fault: this.#fault, open: this.#open };
      // A value that cannot be read leaves the rest worth showing.
      const content = await Promise.all(sections(showing, node, facts).map((section) => section.catch(fail)));
      if (!isSubject(wanted)) return life.abort();
      const foot = h('div', { class: 'inspector-foot' }, numbers(node, facts, session.call('line', { node })), actions(facts, showing));
      this.#life.abort();
      [this.#life, this.#shown] = [life, wanted];
      this.#draw(title(facts, session), h('div', { class: 'inspector-sections' }, content), foot);
    } catch (error) {
      fail(error);
    }
  });

  /** @param {HTMLElement[]} parts */
  #draw(...parts) {
    const hadFocus = this.#body.contains(document.activeElement);
    this.#body.replaceChildren(...parts);
    this.#body.classList.remove('stale');
    if (hadFocus) /** @type {HTMLElement | null} */ (this.#body.querySelector('.pane-content') ?? this.#body.querySelector('button'))?.focus();
    this.#container.scrollTop = 0;
    centre(this.#body.querySelector('.inspector-value mark, .inspector-prose mark'));
  }

  #reload() {
    this.#shown = undefined;
    this.#updating.request();
  }
}

/**
 * @param {Showing} showing
 * @param {number} node
 * @param {import('./summary.js').Facts} facts
 */
function sections(showing, node, { attributes, value, children }) {
  const all = attributes > 0 ? [attributesSection(showing, node, attributes)] : [];
  if (value > 0) all.push(valueSection(showing, value));
  else if (children > 0) all.push(contentSection(showing, node));
  return all;
}

/**
 * Returns a query unless it is faulty, which the search itself reports.
 * @param {Showing['session']} session
 * @param {Showing['query']} query
 */
function ifSound(session, query) {
  return query && session.call('matches', { query, texts: [] }).then(() => query, () => undefined);
}
