import { highlight, reveal, selected } from '../state.js';
import { h } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { iconButton } from '../ui/icons.js';
import { Progress } from '../ui/progress.js';
import { documentText, visibleText } from '../ui/text.js';
import { hitButtons } from './export.js';
import { find } from './find.js';
import { HitSet } from './hits.js';
import { HitList } from './list.js';
import { markMatches } from './marks.js';
import { valueList, valueText } from './values.js';

/** @import { Session } from '../engine/session.js' */
/** @import { Query } from './find.js' */

/**
 * @typedef {object} ResultsOptions
 * @property {HTMLElement} options the controls to show above the hits
 * @property {boolean} revealFirst whether to go to the first hit as soon as it is found
 * @property {() => void} onRetry
 * @property {() => void} onClose
 * @property {(column: number) => void} onFault says where the query is wrong
 * @property {(expression: string) => void} onTry runs the query that a hint suggests
 * @property {() => void} [onAsText] is offered when an expression fails or finds nothing
 */

/** As much of a string result as is worth drawing. */
const VALUE_LENGTH = 20_000;

/** One search, from its start until `close`: its progress, and its hits, value or error. */
export class Results {
  #options;
  #list;
  #exports;
  #closed = new AbortController();
  #progress = new Progress();
  #status = h('span', { class: 'search-status', role: 'status' });
  #notes = h('div', { class: 'search-notes' });
  #previous = iconButton('up', 'Previous hit', () => this.step(-1));
  #next = iconButton('down', 'Next hit', () => this.step(1));
  #hits = new HitSet();
  #redrawMarks;
  /** @type {{count: number, list: ReturnType<typeof valueList>} | undefined} */
  #sequence;
  /** @type {'running' | 'done' | 'stopped' | 'value' | 'failed'} */
  #state = 'running';

  /** The node that this search last revealed. */
  revealed = -1;

  /**
   * @param {Session} session
   * @param {Query} query
   * @param {ResultsOptions} options
   */
  constructor(session, query, options) {
    this.session = session;
    this.query = query;
    this.#options = options;
    this.#list = new HitList(session, query, (node) => this.#reveal(node));
    const close = iconButton('close', 'Close the results', options.onClose);
    this.#exports = hitButtons(session, query);
    const bar = h('div', { class: 'bar search-bar' }, this.#status, this.#previous, this.#next, this.#exports, close);
    this.element = h('div', { class: 'search-results' }, bar, options.options, this.#notes, this.#list.element, this.#progress.element);

    const { signal } = this.#closed;
    this.#redrawMarks = markMatches(session, query, () => this.#hits, signal);
    signal.addEventListener('abort', highlight.subscribe(() => this.#list.refresh()));
    signal.addEventListener('abort', selected.subscribe(() => this.#update()));
    void this.#run();
  }

  /** Whether searching again could not find more. */
  get sound() {
    return this.#state !== 'stopped' && this.#state !== 'failed';
  }

  /**
   * Reveals the hit after or before the selected node.
   * @param {1 | -1} direction
   */
  step(direction) {
    const node = this.#list.neighbour(selected.get() ?? 0, direction, this.#state !== 'running');
    if (node !== undefined) this.#reveal(node);
  }

  focus() {
    (this.#sequence?.list ?? this.#list).focus();
  }

  close() {
    this.#closed.abort();
    this.#progress.cancel();
    this.element.remove();
  }

  async #run() {
    if (this.query.within) void this.#noteScope(this.query.within);
    if (!this.session.complete) this.#note('Only the start of the document has been read. The search will run again on all of it.');
    try {
      const onHits = this.#showHits.bind(this);
      const { value, sequence, nothing } = await this.#progress.run('Searching', (job) => find(this.session, this.query, { ...job, onHits }));
      this.#state = value === undefined && !sequence ? 'done' : 'value';
      if (value !== undefined) this.#showValue(value);
      if (sequence) this.#showSequence(sequence);
      if (this.#state === 'done' ? this.#hits.count === 0 : nothing) void this.#explain();
    } catch (error) {
      if (this.#closed.signal.aborted) return;
      this.#fail(/** @type {import('../lib/errors.js').EngineError} */ (error));
    }
    // Where a search was cut short, the hits found beyond a gap join the list.
    this.#showHits(this.#hits, this.#hits.count);
    this.#redrawMarks();
    this.#update();
    const { onAsText } = this.#options;
    if (onAsText && this.#hits.count === 0 && this.#state !== 'value') this.#offer('Search for it as text', onAsText);
  }

  /**
   * @param {HitSet} hits
   * @param {number} settled
   */
  #showHits(hits, settled) {
    if (this.#closed.signal.aborted) return;
    this.#hits = hits;
    this.#list.show(hits, settled);
    if (settled > 0 && this.revealed < 0 && this.#options.revealFirst) this.#reveal(hits.at(0));
    this.#showStatus();
  }

  /** @param {number} node */
  #reveal(node) {
    this.revealed = node;
    reveal(node, { focus: false });
    this.#update();
  }

  #update() {
    this.#list.follow(selected.get() ?? -1);
    this.#showStatus();
  }

  #showStatus() {
    const { count } = this.#hits;
    const place = this.#list.selected < 0 ? '' : `${formatCount(this.#list.selected + 1)} of `;
    const found = count === 0 ? 'No hits' : place + plural(count, 'hit');
    this.#status.textContent = {
      running: `${found} so far`,
      done: found,
      stopped: `${found}, stopped early`,
      value: this.#sequence ? plural(this.#sequence.count, 'value') : 'Result',
      failed: count === 0 ? 'No result' : `${found}, stopped early`,
    }[this.#state];
    // A screen reader announces the count once, at the end.
    this.#status.ariaBusy = String(this.#state === 'running');
    this.#previous.disabled = this.#next.disabled = count === 0;
    for (const button of this.#exports) button.disabled = count === 0 || !this.session.complete;
  }

  /** @param {string} value */
  #showValue(value) {
    const text = valueText(value.slice(0, VALUE_LENGTH), true);
    this.#notes.append(h('output', { class: 'mono search-value', 'aria-label': 'Value' }, text));
    if (value.length > VALUE_LENGTH) this.#note('This is only the start of the value.');
  }

  /** @param {{values: string[], count: number}} sequence */
  #showSequence({ values, count }) {
    if (values.length < count) this.#note(`Only the first ${formatCount(values.length)} are listed.`);
    this.#sequence = { count, list: valueList(values) };
    if (count > 0) this.#list.element.after(this.#sequence.list.element);
  }

  /** Says why nothing was found, if the engine can tell. */
  async #explain() {
    const hints = await this.session.call('explain', { query: this.query }).catch(() => []);
    if (hints.length === 0) return;
    const { query } = hints[0];
    const sentences = hints.map(({ message }) => h('p', {}, documentText(`${message[0].toUpperCase()}${message.slice(1)}.`)));
    const mend = query && h('button', { type: 'button', class: 'button', onclick: () => this.#options.onTry(query) }, 'Try ', h('code', {}, documentText(query)));
    this.#notes.prepend(h('div', { class: 'search-hint', role: 'status' }, sentences, mend));
  }

  /** @param {import('../lib/errors.js').EngineError} error */
  #fail({ name, message, column, retryable }) {
    this.#state = name === 'AbortError' ? 'stopped' : 'failed';
    if (this.#state === 'stopped') return;
    const text = visibleText(column ? `Column ${column}: ${message}` : message);
    this.#notes.append(h('p', { class: 'field-error', role: 'alert' }, text));
    if (retryable) this.#offer('Retry', this.#options.onRetry);
    if (!column) return;
    this.#notes.append(markColumn(this.query.text, column));
    this.#options.onFault(column);
  }

  /** @param {number} node */
  async #noteScope(node) {
    const words = this.query.expression ? 'Relative paths, such as .//name, start at ' : 'Within ';
    const place = h('span', { class: 'mono' }, `node ${formatCount(node)}`);
    this.#note(words, place);
    // The number will do if the path cannot be read.
    const [description] = await this.session.call('describe', { nodes: [node] }).catch(() => []);
    if (description) place.replaceChildren(documentText(description.path));
  }

  /** @param {(string | Node)[]} content */
  #note(...content) {
    this.#notes.append(h('p', { class: 'muted' }, ...content));
  }

  /**
   * @param {string} label
   * @param {() => void} onclick
   */
  #offer(label, onclick) {
    this.#notes.append(h('button', { type: 'button', class: 'button', onclick }, label));
  }
}

/**
 * Repeats the part of a query around one character, which it marks. That may be a space after its end.
 * @param {string} text
 * @param {number} column from 1, in characters
 */
function markColumn(text, column) {
  const context = 60;
  const characters = [...`${text} `];
  const from = Math.max(column - 1 - context, 0);
  const before = (from > 0 ? '…' : '') + characters.slice(from, column - 1).join('');
  const after = characters.slice(column, column + context).join('') + (column + context < characters.length ? '…' : '');
  const marked = before + characters[column - 1];
  return h('p', { class: 'mono search-value' }, documentText(marked + after, { marks: [[before.length, marked.length]] }));
}
