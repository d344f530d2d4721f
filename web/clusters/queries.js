// The Queries panel: an operation and its arguments, picked from lists or by clicking in the drawing.

import { h } from '../ui/dom.js';
import { formatCount } from '../ui/format.js';
import { together } from '../ui/observable.js';
import { visibleText } from '../ui/text.js';
import { operation, picked, step } from './settings.js';

/** @import { Query, Scene } from './types.js' */

/** The arguments of each operation, as the paper writes them. @type {Record<string, string[]>} */
const OPERATIONS = {
  parent: ['v'],
  firstchild: ['v'],
  nextsibling: ['v'],
  child: ['v', 'i'],
  lca: ['u', 'v'],
  depth: ['v'],
  level_ancestor: ['v', 'i'],
  childselect: ['v', 'i', 'a'],
};
const DOWNWARD = ['firstchild', 'child', 'childselect'];
const MAX_INDEX = 1e12;

export class QueryForm {
  #operation = h(
    'select',
    { class: 'field', onchange: () => restart(() => operation.set(this.#operation.value)) },
    Object.entries(OPERATIONS).map(([name, args]) => h('option', { value: name }, `${name}(${args.join(', ')})`)),
  );
  #fields = {
    u: h('select', { class: 'field' }),
    v: h('select', { class: 'field' }),
    i: h('input', { type: 'number', class: 'field lesson-index', min: 0, max: MAX_INDEX, required: true }),
    a: h('select', { class: 'field' }),
  };
  #labels = {
    u: labelled('Node u', this.#fields.u),
    v: labelled('Node v', this.#fields.v),
    i: labelled('Index i', this.#fields.i),
    a: labelled('Label a', this.#fields.a),
  };
  /** @type {Scene | undefined} the one that the lists were filled from */
  #listed;
  /** The argument that the next click fills, when there are two nodes to pick. */
  #next = 'u';

  element = h(
    'div',
    { class: 'lesson-query' },
    labelled('Operation', this.#operation),
    Object.values(this.#labels),
    h('span', { class: 'muted lesson-hint' }, 'Or click a node.'),
  );

  constructor() {
    for (const [name, field] of Object.entries(this.#fields)) {
      field.addEventListener('input', () => field.validity.valid && pick(name, Number(field.value)));
    }
  }

  /**
   * Takes a node that was clicked.
   * @param {number} node
   */
  choose(node) {
    if (operation.get() !== 'lca') return pick('v', node);
    pick(this.#next, node);
    this.#next = this.#next === 'u' ? 'v' : 'u';
  }

  /**
   * Shows the query that the settings make in a scene, and returns it with the nodes that it is about.
   * @param {Scene} scene
   */
  update(scene) {
    if (scene !== this.#listed) this.#list(scene);
    const op = Object.hasOwn(OPERATIONS, operation.get()) ? operation.get() : 'parent';
    const values = argumentsFor(op, scene);
    this.#operation.value = op;
    for (const name of /** @type {const} */ (['u', 'v', 'i', 'a'])) {
      this.#labels[name].hidden = !OPERATIONS[op].includes(name);
      if (this.#fields[name].value !== String(values[name])) this.#fields[name].value = String(values[name]);
    }
    /** @type {Query} */
    const query = { op, u: values.u, v: values.v, i: values.i, symbol: values.a };
    return { query, nodes: op === 'lca' ? [values.u, values.v] : [values.v] };
  }

  /** @param {Scene} scene */
  #list(scene) {
    this.#listed = scene;
    for (const select of [this.#fields.u, this.#fields.v]) {
      select.replaceChildren(
        ...scene.nodes.map(({ number, label }) => h('option', { value: number }, `${formatCount(number)}: ${visibleText(label)}`)),
      );
    }
    const labels = new Map(scene.nodes.map(({ symbol, label }) => [symbol, label]));
    this.#fields.a.replaceChildren(...[...labels].map(([symbol, label]) => h('option', { value: symbol }, visibleText(label))));
  }
}

/**
 * Returns the picked arguments that are in the scene. For the rest it suggests some that tend to leave
 * a cluster, as those queries have the most to show.
 * @param {string} op
 * @param {Scene} scene
 */
function argumentsFor(op, { nodes }) {
  const { u, v, i, a } = picked.get();
  const drawn = (/** @type {number | undefined} */ number) => nodes.find((node) => node.number === number);
  const last = nodes[nodes.length - 1];
  const lastRoot = nodes.find(({ cluster }) => cluster === last.cluster) ?? last;
  const firstLeaf = nodes.find((node, index) => nodes[index + 1]?.parent !== node.number) ?? last;

  let suggested = last;
  if (DOWNWARD.includes(op)) suggested = nodes.find(({ port }) => port) ?? nodes[0];
  if (op === 'parent') suggested = lastRoot;
  if (op === 'nextsibling') suggested = nodes.findLast((node) => node.parent === nodes[0].number && node.cluster === nodes[1].cluster) ?? last;
  const node = drawn(v) ?? suggested;
  const lastChild = nodes.findLast(({ parent }) => parent === node.number) ?? node;
  return {
    u: (drawn(u) ?? firstLeaf).number,
    v: node.number,
    i: i ?? (op === 'level_ancestor' ? 2 : 1),
    a: (nodes.find(({ symbol }) => symbol === a) ?? lastChild).symbol,
  };
}

/**
 * @param {string} name
 * @param {number} value
 */
function pick(name, value) {
  restart(() => picked.set({ ...picked.get(), [name]: value }));
}

/**
 * Changes the query. Its trace opens on the last step, with the answer.
 * @param {() => void} change
 */
function restart(change) {
  together(() => {
    change();
    step.set(null);
  });
}

/**
 * @param {string} text
 * @param {HTMLElement} field
 */
function labelled(text, field) {
  field.ariaLabel = text;
  return h('label', { class: 'lesson-label' }, text, field);
}
