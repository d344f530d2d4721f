// The side panel that describes the selected node, and takes it out.

import { Coalescer } from '../lib/coalescer.js';
import { current, painted, selected, showTable, view } from '../state.js';
import { h, loadStyles } from '../ui/dom.js';
import { copy, copyPath, download, indenting, saveDocument, subtreesExport } from '../ui/export.js';
import { Fault } from '../ui/fault.js';
import { formatCount } from '../ui/format.js';
import { icon, iconButton } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { addShortcut } from '../ui/shortcuts.js';
import { documentText } from '../ui/text.js';
import { ATTRIBUTE_ROWS, attributesSection } from './attributes.js';
import { valueSection } from './value.js';

/** @import { Session } from '../engine/index.js' */
/** @typedef {(session: Session, node: number) => unknown} Action */
/** @typedef {import('../engine/calls.js').ViewerCalls['inspect']['result']} Facts */

// Longer than the gap between the repeats of a held key, so that those ask for nothing.
const REST_MS = 90;

/** @param {HTMLElement} container */
export async function mount(container) {
  await loadStyles(new URL('inspector.css', import.meta.url));
  const panel = new Panel(container);
  current.subscribe(() => panel.clear());
  for (const cause of [current, selected, painted]) cause.subscribe(() => panel.schedule());
  new ResizeObserver(() => panel.schedule()).observe(container);

  // Menus elsewhere have the same switch.
  indenting.subscribe((on) => container.querySelectorAll('.inspector-indent input').forEach((box) => Object.assign(box, { checked: on })));

  const when = () => view.get() === 'tree' && current.get()?.complete === true;
  /** @type {[string, string, Action][]} */
  const shortcuts = [
    ['Alt+p', 'Copy the path', copyPath],
    ['Alt+x', 'Copy the subtree', copySubtree],
    ['Alt+t', 'Show the children as a table', childrenTable],
  ];
  for (const [key, label, act] of shortcuts) {
    addShortcut({ group: 'Selected node', keys: [key], label, when, run: onSelection(act) });
  }
}

class Panel {
  #container;
  #fault = new Fault('status');
  #body = h('div', { class: 'inspector' });
  /** @type {{session: Session, node: number} | undefined} */
  #shown;
  #timer = 0;

  /** @param {HTMLElement} container */
  constructor(container) {
    this.#container = container;
    container.append(this.#fault.element, this.#body);
  }

  clear() {
    this.#shown = undefined;
    this.#fault.clear();
    this.#body.replaceChildren();
  }

  /** Catches up with the selection once it rests. */
  schedule() {
    this.#body.classList.toggle('stale', this.#shown?.node !== selectedNode());
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(this.#updating.request, REST_MS);
  }

  #updating = new Coalescer(async () => {
    const session = current.get();
    const node = selectedNode();
    if (!session || !painted.get() || this.#container.hidden) return;
    if (this.#shown?.session === session && this.#shown.node === node) return;
    const wanted = () => current.get() === session && selectedNode() === node;
    this.#fault.clear();
    try {
      const facts = await session.call('inspect', { node });
      if (!wanted()) return;
      // A value that cannot be read leaves the rest worth showing.
      const content = await this.#content(session, node, facts).catch((error) => {
        if (wanted()) this.#fault.show(error, () => this.#reload());
        return [];
      });
      if (!wanted()) return;
      this.#shown = { session, node };
      this.#body.replaceChildren(summary(node, facts, session), ...content, actions(facts, session));
      this.#body.classList.remove('stale');
    } catch (error) {
      if (wanted()) this.#fault.show(error, () => this.#reload());
    }
  });

  #reload() {
    this.#shown = undefined;
    this.#updating.request();
  }

  /**
   * @param {Session} session
   * @param {number} node
   * @param {Facts} facts
   */
  async #content(session, node, { value, attributes }) {
    const [first, page] = await Promise.all([
      attributes > 0 && session.call('attributes', { node, from: 0, to: Math.min(attributes, ATTRIBUTE_ROWS) }),
      value > 0 && session.call('valuePage', { node: value, page: 0 }),
    ]);
    return [
      ...(first ? [attributesSection(session, node, attributes, first, this.#fault)] : []),
      ...(page ? [valueSection(session, value, page, this.#fault)] : []),
    ];
  }
}

/** With nothing selected, the panel is about the document. */
function selectedNode() {
  return selected.get() ?? 0;
}

/**
 * Makes a listener that acts on the selection, even if the panel has not caught up with it.
 * @param {Action} act
 */
function onSelection(act) {
  return () => {
    const session = current.get();
    if (session) act(session, selectedNode());
  };
}

/**
 * @param {number} node
 * @param {Facts} facts
 * @param {Session} session
 */
function summary(node, { name, role, path, leaf, depth, children, size }, { complete, info: { format } }) {
  /** @type {(term: string, count: number, title: string) => HTMLElement} */
  const fact = (term, count, title) => h('div', { title }, h('dt', {}, term), h('dd', { class: 'number' }, formatCount(count)));
  return h(
    'div',
    { class: 'inspector-section' },
    h(
      'div',
      { class: 'inspector-heading' },
      h('h2', { class: 'mono truncate' }, documentText(name)),
      h('span', { class: 'muted' }, role),
    ),
    h(
      'div',
      { class: 'inspector-path' },
      h('code', {}, path.split(/(?=\/)/).flatMap((step) => [documentText(step), h('wbr')])),
      iconButton('copy', 'Copy path', onSelection(copyPath)),
    ),
    format.notations && h('div', { class: 'inspector-notations muted' }, 'Copy as', ...format.notations.map(notationButton)),
    h(
      'dl',
      { class: 'inspector-facts' },
      fact('Node', node, 'Its place in document order, from 0'),
      fact('Depth', depth, 'The document has depth 0'),
      !leaf && fact('Children', children, 'Not counting attributes'),
      !leaf && fact('Descendants', size - 1, 'All the nodes under it, attributes included'),
    ),
    !complete && h('p', { class: 'muted' }, 'The file is still being read, so counts and paths may change.'),
  );
}

/** @param {string} notation */
function notationButton(notation) {
  const onclick = onSelection((session, node) => copyPath(session, node, notation));
  return h('button', { type: 'button', class: 'button quiet', 'aria-label': `Copy the path as ${notation}`, onclick }, notation);
}

/**
 * @param {Facts} facts
 * @param {Session} session
 */
function actions({ leaf, depth, children, siblings }, { complete, info: { format } }) {
  /** @type {(name: Parameters<typeof icon>[0], label: string, act: Action, able?: boolean) => HTMLElement} */
  const button = (name, label, act, able = true) =>
    h('button', { type: 'button', class: 'button', disabled: !(able && complete), onclick: onSelection(act) }, icon(name), label);
  /** @type {HTMLInputElement} */
  const indent = h('input', { type: 'checkbox', checked: indenting.get(), onchange: () => indenting.set(indent.checked) });
  return h(
    'div',
    { class: 'inspector-section inspector-actions', role: 'group', 'aria-label': 'Take out' },
    button('copy', `Copy ${format.title}`, copySubtree),
    button('download', `Download ${format.title}`, (session, node) => download(session, subtree(session, node))),
    h('label', { class: 'inspector-indent' }, indent, `Indent the ${format.title}`),
    button('table', 'Children table', childrenTable, children > 1),
    button('table', 'Siblings table', (_, node) => showTable({ kind: 'siblings', node }), !leaf && (depth > 1 || siblings > 0)),
    button('file', 'Save document as a blob', saveDocument),
  );
}

/**
 * @param {Session} session
 * @param {number} node
 */
function copySubtree(session, node) {
  return copy(session, subtree(session, node));
}

/**
 * @param {Session} session
 * @param {number} node
 */
function subtree(session, node) {
  return subtreesExport(session, { kind: 'single', node }, node === 0 ? '' : `node-${node}`);
}

/**
 * @param {Session} session
 * @param {number} node
 */
function childrenTable(session, node) {
  return import('../table/records.js')
    .then(({ showChildren }) => showChildren(session, node))
    .catch((error) => showError(error, { title: 'Could not open the table' }));
}
