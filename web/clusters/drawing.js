// The drawing of the tree: nodes, edges, and a region round each cluster.

import { svg } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { visibleText } from '../ui/text.js';
import { arrange, BOX_HEIGHT, textWidth } from './layout.js';
import { clusterKey, hue, nodeKey } from './lights.js';
import { capsule, corner, edge, funnel, region } from './shapes.js';
import { Viewport } from './viewport.js';

/** @import { Box } from './layout.js' */
/** @import { Cluster, Gap, Scene, TreeNode } from './types.js' */

/**
 * A node, or in a part a way out to what is not drawn.
 * @typedef {Box & {text: string, parent?: Item, node?: TreeNode, exit?: {to: number, label: string}}} Item
 */

const MAX_LABEL = 24;

export class TreeDrawing {
  viewport = new Viewport('tree');

  #actions;
  /** @type {{item: Item, node: TreeNode, element: SVGElement}[]} in preorder */
  #nodes = [];
  /** @type {Map<number, {cluster: Cluster, roots: Item[], elements: SVGElement[]}>} */
  #regions = new Map();
  #pieces = svg('g');
  /** The index of the node that the keys are on. */
  #cursor = -1;

  /**
   * @param {object} actions
   * @param {(node: number) => void} actions.choose follows a click or Enter on a node
   * @param {(node: number) => void} actions.move asks for the part round a node
   * @param {(element: Element) => void} actions.point follows the keys from node to node
   */
  constructor(actions) {
    this.#actions = actions;
    this.viewport.canvas.addEventListener('keydown', (event) => this.#pressed(event));
  }

  /** @param {Scene} scene */
  draw(scene) {
    const items = itemsOf(scene);
    const bounds = arrange(items, this.viewport.aspect.get());
    this.#cursor = -1;
    this.#nodes = [];
    this.#regions = new Map(scene.clusters.map((cluster) => [cluster.number, { cluster, roots: [], elements: [] }]));
    const [regions, edges, boxes, tags] = [svg('g'), svg('g'), svg('g'), svg('g')];
    for (const item of items) {
      const { node, parent } = item;
      const crosses = !node || node.cluster !== parent?.node?.cluster;
      if (parent) edges.append(svg('path', { class: node ? 'lesson-edge' : 'lesson-edge out', d: edge(parent, item) }));
      if (node && crosses) this.#regions.get(node.cluster)?.roots.push(item);
      boxes.append(node ? this.#drawNode(item, node) : this.#drawExit(item));
    }
    for (const { cluster, roots, elements } of this.#regions.values()) {
      const about = { 'data-for': clusterKey(cluster.number) };
      elements.push(regions.appendChild(svg('path', { ...about, class: `lesson-region ${hue(cluster)}`, d: outline(roots) })));
      elements.push(tags.appendChild(drawTag(cluster, corner(roots))));
    }
    const focused = this.viewport.canvas.contains(document.activeElement);
    const anchor = items.find(({ node }) => node?.number === scene.focus) ?? items[0];
    this.viewport.show([regions, this.#pieces, edges, boxes, tags], bounds, anchor);
    if (focused) this.viewport.canvas.focus({ preventScroll: true });
  }

  /**
   * Shows the greedy algorithm as it stands after a step.
   * @param {number} step
   */
  showStep(step) {
    for (const { cluster, elements } of this.#regions.values()) {
      for (const element of elements) element.classList.toggle('ahead', cluster.step > step);
    }
    const pieces = [];
    for (const { item, node, element } of this.#nodes) {
      const settled = node.step <= step;
      element.classList.toggle('waiting', step > 0 && !settled);
      if (node.port) {
        element.classList.toggle('port', settled);
        element.querySelector('path')?.setAttribute('d', settled ? funnel(item.width) : capsule(item.width));
      }
      const parent = item.parent?.node;
      const joined = parent && !parent.port && parent.step <= step;
      const cluster = this.#regions.get(node.cluster)?.cluster;
      const cut = (cluster?.step ?? 0) <= step;
      const home = cut ? `${node.port ? 'a port of' : 'in'} cluster ${cluster?.name}` : `${node.port && settled ? 'a port, ' : ''}in no cluster yet`;
      element.setAttribute('aria-label', `${visibleText(node.label)}: node ${formatCount(node.number)}, ${home}`);
      if (settled && !joined && !cut) pieces.push(svg('path', { class: 'lesson-piece', d: outline([item]) }));
    }
    this.#pieces.replaceChildren(...pieces);
  }

  /**
   * Brings a node into view, or failing that a cluster.
   * @param {{node: number, cluster: number}} place
   */
  reveal({ node, cluster }) {
    const item = this.#nodes.find((drawn) => drawn.node.number === node)?.item ?? this.#regions.get(cluster)?.roots[0];
    if (item) this.viewport.reveal(item);
  }

  /**
   * @param {Item} item
   * @param {TreeNode} node
   */
  #drawNode(item, node) {
    const element = svg(
      'g',
      {
        class: 'lesson-node',
        transform: `translate(${item.x} ${item.y})`,
        role: 'img',
        'data-node': node.number,
        'data-cluster': node.cluster,
        'data-port': node.port ? 'true' : null,
        'data-for': nodeKey(node.number),
        onclick: () => this.#actions.choose(node.number),
      },
      svg('path', { d: capsule(item.width) }),
      svg('text', { y: 5 }, item.text),
    );
    this.#nodes.push({ item, node, element });
    return element;
  }

  /** @param {Item} item */
  #drawExit({ x, y, width, text, exit }) {
    const go = () => exit && this.#actions.move(exit.to);
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      go();
    };
    return svg(
      'g',
      { class: 'lesson-exit', transform: `translate(${x} ${y})`, role: 'button', tabindex: 0, 'aria-label': exit?.label, onclick: go, onkeydown },
      svg('rect', { x: -width / 2, y: -BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx: 5 }),
      svg('text', { y: 5 }, text),
    );
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    if (event.target !== this.viewport.canvas || event.ctrlKey || event.metaKey || event.altKey) return;
    const by = { n: 1, p: -1 }[event.key];
    if (by && this.#nodes.length > 0) {
      this.#cursor = Math.max(0, Math.min(this.#cursor + by, this.#nodes.length - 1));
      this.viewport.reveal(this.#nodes[this.#cursor].item);
      this.#actions.point(this.#nodes[this.#cursor].element);
    } else if (event.key === 'Enter' && this.#cursor >= 0) {
      this.#actions.choose(this.#nodes[this.#cursor].node.number);
    } else {
      return;
    }
    event.preventDefault();
  }
}

/** @param {Item[]} roots */
function outline(roots) {
  return region(roots, (item) => item.node?.port ?? false);
}

/**
 * Returns a box for everything to draw, the root first and each after its parent.
 * @param {Scene} scene
 */
function itemsOf({ nodes, above }) {
  /** @type {Item[]} */
  const items = [];
  /** @type {(parent: Item | undefined, text: string, what: Partial<Item>) => Item} */
  const add = (parent, text, what) => {
    const item = { ...what, parent, text, width: Math.max(BOX_HEIGHT + 2, textWidth(text) + 14), children: [], x: 0, y: 0 };
    parent?.children.push(item);
    items.push(item);
    return item;
  };
  /** @type {(port: Item, gap: Gap, text: string, which: string) => Item} */
  const addExit = (port, { children, nearest }, text, which) => {
    const label = `Go to ${plural(children, `${which}child`, `${which}children`)} of ${port.text}`;
    return add(port, text.replace('#', formatCount(children)), { exit: { to: nearest, label } });
  };

  /** @type {Map<number, Item>} */
  const byNumber = new Map();
  if (above) {
    const name = shorten(above.label);
    byNumber.set(above.number, add(undefined, `↑ ${name}`, { exit: { to: above.number, label: `Go up to ${name}` } }));
  }
  for (const node of nodes) {
    const item = add(byNumber.get(node.parent), shorten(node.label), { node });
    byNumber.set(node.number, item);
    if (node.before) addExit(item, node.before, '← #', 'earlier ');
  }
  for (const item of byNumber.values()) {
    if (!item.node?.after) continue;
    if (item.children.length > 0) addExit(item, item.node.after, '# →', 'later ');
    else addExit(item, item.node.after, '↓ #', '');
  }
  return items;
}

/** @param {string} label */
function shorten(label) {
  const characters = [...visibleText(label)];
  return characters.length > MAX_LABEL ? `${characters.slice(0, MAX_LABEL - 1).join('')}…` : characters.join('');
}

/**
 * Draws a cluster's name as a tab on its region's corner, in the free band between two levels.
 * @param {Cluster} cluster
 * @param {{x: number, y: number}} at
 */
function drawTag(cluster, { x, y }) {
  const width = Math.max(20, textWidth(cluster.name, 'bold') + 6);
  return svg(
    'g',
    { class: `lesson-tag ${hue(cluster)}`, transform: `translate(${x + 18 - width} ${y - 15})`, 'data-for': clusterKey(cluster.number) },
    svg('rect', { width, height: 20, rx: 5 }),
    svg('text', { x: width / 2, y: 15.5 }, cluster.name),
  );
}
