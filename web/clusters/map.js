// The map of a whole tree's clusters, and under it a stretch that zooms down to single nodes.

import { h, svg } from '../ui/dom.js';
import { formatCount, plural } from '../ui/format.js';
import { iconButton } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { visibleText } from '../ui/text.js';
import { mapOf, moveTo, sameTree, shown } from './engine.js';
import { textWidth } from './layout.js';
import { onStage, parts } from './stage.js';

/** @import { Request } from './engine.js' */
/** @import { Cell, TreeMap } from './types.js' */

const FEWEST_NODES = 8;
const LABELED_ROW = 20;
const TALLEST_ROW = 34;

export class ClusterMap {
  #whole = svg('svg', { class: 'map-whole', role: 'img', 'aria-label': 'Map of the whole tree' });
  #detail = svg('svg', { class: 'map-detail', role: 'img', tabindex: 0, 'aria-label': 'Map of a stretch. + and - zoom, Shift with an arrow pans.' });
  #caption = h('span', { class: 'truncate', role: 'status' });
  /** @type {{request: Request, whole?: TreeMap, detail?: TreeMap} | undefined} */
  #maps;
  /** The stretch last asked for, which quick turns of a wheel build on. */
  #wanted = { from: -1, to: -1 };

  element = h(
    'div',
    { class: 'map' },
    this.#whole,
    h(
      'div',
      { class: 'map-tools' },
      this.#caption,
      iconButton('left', 'Earlier nodes', () => this.#pan(-1)),
      iconButton('right', 'Later nodes', () => this.#pan(1)),
      iconButton('minus', 'Zoom out of the map', () => this.#zoom(3)),
      iconButton('plus', 'Zoom in on the map', () => this.#zoom(1 / 3)),
    ),
    this.#detail,
  );

  constructor() {
    for (const cause of [shown, parts]) cause.subscribe(() => this.#follow());
    new ResizeObserver(() => this.#draw()).observe(this.element);
    this.#whole.addEventListener('click', (event) => {
      const { from, to } = this.#wanted;
      this.#go(across(this.#whole, event) * (this.#maps?.whole?.nodes ?? 0) - (to - from) / 2, to - from);
    });
    const onwheel = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      this.#zoom(event.deltaY > 0 ? 1.3 : 1 / 1.3, across(this.#detail, event));
    };
    this.#detail.addEventListener('wheel', onwheel, { passive: false });
    this.#detail.addEventListener('pointerleave', () => this.#describe());
    this.#detail.addEventListener('keydown', (event) => {
      const by = event.shiftKey ? { ArrowLeft: -1, ArrowRight: 1 }[event.key] : undefined;
      const factor = { '+': 1 / 3, '=': 1 / 3, '-': 3 }[event.key];
      if (event.ctrlKey || event.metaKey || !(by || factor)) return;
      event.preventDefault();
      if (by) this.#pan(by);
      if (factor) this.#zoom(factor);
    });
  }

  async #follow() {
    const last = shown.get();
    if (!last || !onStage('map') || (this.#maps && sameTree(this.#maps.request, last.request))) return;
    this.#maps = { request: last.request };
    this.#wanted = { from: -1, to: -1 };
    this.element.ariaBusy = 'true';
    await this.#load('whole', { from: 0, to: last.scene.total });
    await this.#load('detail', this.#wanted);
  }

  /**
   * @param {'whole' | 'detail'} which
   * @param {{from: number, to: number}} stretch
   */
  async #load(which, stretch) {
    const maps = this.#maps;
    const needed = () => maps === this.#maps && (which === 'whole' || stretch === this.#wanted);
    try {
      const map = maps && (await mapOf(maps.request, stretch, needed));
      if (!map || !needed()) return;
      maps[which] = map;
      if (which === 'detail') this.#wanted = { from: map.from, to: map.to };
      this.element.ariaBusy = String(which === 'whole');
      this.#draw();
    } catch (error) {
      showError(error, { title: 'Could not draw the map', retry: () => this.#load(which, stretch) });
    }
  }

  /**
   * @param {number} start
   * @param {number} length
   */
  #go(start, length) {
    const nodes = this.#maps?.detail?.nodes;
    if (!nodes) return;
    const size = Math.min(nodes, Math.max(FEWEST_NODES, Math.round(length)));
    const from = Math.max(0, Math.min(Math.round(start), nodes - size));
    this.#wanted = { from, to: from + size };
    this.#load('detail', this.#wanted);
  }

  /** @param {number} by */
  #pan(by) {
    const { from, to } = this.#wanted;
    this.#go(from + (by * (to - from)) / 2, to - from);
  }

  /**
   * @param {number} factor
   * @param {number} [about] the place that stays still, from 0 to 1
   */
  #zoom(factor, about = 0.5) {
    const { from, to } = this.#wanted;
    this.#go(from + (to - from) * about * (1 - factor), (to - from) * factor);
  }

  #draw() {
    const { whole, detail } = this.#maps ?? {};
    if (!whole || !detail || this.element.hidden) return;
    const { width, height } = this.#whole.getBoundingClientRect();
    const span = Math.max(6, (width * (detail.to - detail.from)) / whole.nodes);
    const x = Math.min((width * detail.from) / whole.nodes, width - span);
    const frame = svg('rect', { class: 'map-frame', x, y: 1, width: span, height: Math.max(0, height - 2) });
    this.#whole.replaceChildren(...this.#cells(whole, this.#whole), frame);
    this.#detail.replaceChildren(...this.#cells(detail, this.#detail));
    this.#describe();
  }

  /**
   * @param {TreeMap} map
   * @param {SVGSVGElement} canvas
   */
  #cells({ from, to, stride, rows, cells }, canvas) {
    const room = canvas.getBoundingClientRect();
    const [scale, height] = [room.width / (to - from), Math.min(TALLEST_ROW, room.height / rows)];
    const live = canvas === this.#detail;
    const begun = new Set();
    return cells.map((cell) => {
      const begins = live && !begun.has(cell.cluster) && cell.at >= from;
      begun.add(cell.cluster);
      const [x, y] = [(Math.max(cell.at, from) - from) * scale, cell.row * height];
      const width = (Math.min(cell.at + Math.max(cell.size, stride), to) - from) * scale - x;
      const label = live && height >= LABELED_ROW && width > 24 ? visibleText(cell.label) : '';
      const open = () => {
        this.#go(cell.at, cell.size);
        moveTo(cell.number); // for when the user turns to the drawing
      };
      return svg(
        'g',
        { class: `hue-${(cell.cluster % 8) + 1}${cell.port ? ' port' : ''}`, onclick: live && open, onpointerenter: live && (() => this.#describe(cell)) },
        svg('rect', { x, y, width, height }),
        begins && svg('path', { class: 'map-start', d: `M${x + 2} ${y}v${height}` }),
        label && textWidth(label) + 6 < width && svg('text', { x: x + width / 2, y: y + height / 2 + 5.5 }, label),
      );
    });
  }

  /** @param {Cell} [cell] the one pointed at */
  #describe(cell) {
    const map = this.#maps?.detail;
    if (!map) return;
    this.#caption.textContent = cell
      ? `${visibleText(cell.label)}: ${cell.port ? 'a port of' : 'in'} cluster ${formatCount(cell.cluster)}, with ${plural(cell.size - 1, 'node')} below`
      : `Above: all ${plural(map.nodes, 'node')}, in ${plural(map.clusters, 'cluster')}. Below: the ${formatCount(map.to - map.from)} in the frame.`;
  }
}

/**
 * Returns how far across an element the pointer is, from 0 to 1.
 * @param {Element} element
 * @param {MouseEvent} event
 */
function across(element, { clientX }) {
  const { left, width } = element.getBoundingClientRect();
  return (clientX - left) / width;
}
