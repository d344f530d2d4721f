// A drawing that can be panned, zoomed and fitted: by mouse, touch or keyboard.

import { presenting } from '../presentation.js';
import { h, svg } from '../ui/dom.js';
import { iconButton } from '../ui/icons.js';
import { Observable } from '../ui/observable.js';
import { staged } from './settings.js';

/** @import { Rectangle } from './layout.js' */
/** @typedef {{x: number, y: number}} Point */

const MAX_SCALE = 4;
const ZOOM_STEP = 1.3;
const PAN_PX = 60;
const DRAG_PX = 4;
// A drawing that fits only below this scale opens on a legible detail instead.
const LEGIBLE_SCALE = 0.48;
const DETAIL_SCALE = 0.8;
// A detail of a drawing on a phone would be a node or two, and a pinch is at hand.
const phone = matchMedia('(width < 720px)');

/** @type {Record<string, [number, number]>} */
const PAN_KEYS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class Viewport {
  content = svg('g');
  /** @type {Rectangle} the room that `content` takes */
  bounds = { x: 0, y: 0, width: 1, height: 1 };
  /** Its width over its height, rounded so that a small resize is no change. */
  aspect = new Observable(2);

  #camera = { x: 0, y: 0, scale: 1 };
  /** @type {Point} */
  #anchor = { x: 0, y: 0 };
  /** @type {(() => void) | undefined} how to place the camera after a resize, until the user moves it */
  #framing;
  /** @type {Map<number, Point>} */
  #pointers = new Map();

  /** @param {string} name what is drawn, such as "tree" */
  constructor(name) {
    this.canvas = svg('svg', { class: 'lesson-canvas', tabindex: 0, role: 'group', 'aria-label': `Drawing of the ${name}` }, this.content);
    this.element = h(
      'div',
      { class: 'lesson-viewport' },
      this.canvas,
      h(
        'div',
        { class: 'lesson-zoom' },
        iconButton('minus', `Zoom out of the ${name}`, () => this.#zoom(1 / ZOOM_STEP)),
        iconButton('plus', `Zoom in on the ${name}`, () => this.#zoom(ZOOM_STEP)),
        h('button', { type: 'button', class: 'button quiet', 'aria-label': `Fit the ${name}`, onclick: this.#fit }, 'Fit'),
      ),
    );
    this.canvas.addEventListener('wheel', (event) => this.#wheeled(event), { passive: false });
    this.canvas.addEventListener('keydown', (event) => this.#pressed(event));
    this.canvas.addEventListener('pointerdown', (event) => this.#pointers.set(event.pointerId, this.#place(event)));
    this.canvas.addEventListener('pointermove', (event) => this.#dragged(event));
    for (const type of /** @type {const} */ (['pointerup', 'pointercancel'])) {
      addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
    }
    new ResizeObserver(() => {
      const { width, height } = this.#size();
      if (width > 0 && height > 0) this.aspect.set(1.1 ** Math.round(Math.log(width / height) / Math.log(1.1)));
      this.#framing?.();
    }).observe(this.element);
  }

  /**
   * Replaces the drawing. The camera stays where the user put it if the outline is the same.
   * @param {Element[]} layers
   * @param {Rectangle} bounds
   * @param {Point} anchor what to show if the drawing is too large to read whole
   */
  show(layers, bounds, anchor) {
    if (JSON.stringify(bounds) !== JSON.stringify(this.bounds)) this.#framing = this.#open;
    this.content.replaceChildren(...layers);
    this.bounds = bounds;
    this.#anchor = anchor;
    this.#framing?.();
  }

  /**
   * Pans to a point of the drawing, unless it is in view.
   * @param {Point} point
   */
  reveal(point) {
    const { x, y, scale } = this.#camera;
    const { width, height } = this.#size();
    const [left, top] = [x + point.x * scale, y + point.y * scale];
    if (left >= 0 && left <= width && top >= 0 && top <= height) return;
    this.#anchor = point;
    this.#centre(scale);
  }

  #size() {
    return { width: this.element.clientWidth, height: this.element.clientHeight };
  }

  /** Larger type round the drawing, as in a presentation, lets the drawing grow too. */
  #fitScale() {
    const { width, height } = this.#size();
    const most = parseFloat(getComputedStyle(this.element).fontSize) / 11;
    return Math.min(most, width / this.bounds.width, height / this.bounds.height);
  }

  #fit = () => {
    this.#framing = this.#fit;
    this.#centre(this.#fitScale());
  };

  #open = () => {
    const scale = this.#fitScale();
    if (phone.matches) this.#centre(scale);
    else if (presenting.get()) this.#centre(Math.max(1, scale));
    else this.#centre(scale < LEGIBLE_SCALE ? DETAIL_SCALE : scale);
  };

  /**
   * Puts the anchor as near the middle as it can be without wasting room.
   * @param {number} scale
   */
  #centre(scale) {
    /** @type {(room: number, start: number, length: number, anchor: number) => number} */
    const along = (room, start, length, anchor) => {
      const half = Math.min(length, room / scale) / 2;
      return room / 2 - scale * Math.max(start + half, Math.min(anchor, start + length - half));
    };
    const { width, height } = this.#size();
    if (width === 0 || height === 0) return;
    const { bounds } = this;
    this.#look(along(width, bounds.x, bounds.width, this.#anchor.x), along(height, bounds.y, bounds.height, this.#anchor.y), scale);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} scale
   */
  #look(x, y, scale) {
    this.#camera = { x, y, scale };
    this.content.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  #pan(dx, dy) {
    this.#framing = undefined;
    this.#look(this.#camera.x + dx, this.#camera.y + dy, this.#camera.scale);
  }

  /**
   * @param {number} factor
   * @param {Point} [about] the place in the viewport that stays still
   */
  #zoom(factor, about = { x: this.#size().width / 2, y: this.#size().height / 2 }) {
    const { x, y, scale } = this.#camera;
    const next = Math.max(this.#fitScale() / 2, Math.min(scale * factor, MAX_SCALE));
    this.#framing = undefined;
    this.#look(about.x + ((x - about.x) * next) / scale, about.y + ((y - about.y) * next) / scale, next);
  }

  /** @param {MouseEvent} event */
  #place({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** @param {WheelEvent} event */
  #wheeled(event) {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.#pan(-event.deltaX * unit, 0);
    else this.#zoom(Math.exp((-event.deltaY * unit) / 500), this.#place(event));
  }

  /** @param {PointerEvent} event */
  #dragged(event) {
    const from = this.#pointers.get(event.pointerId);
    if (!from) return;
    const to = this.#place(event);
    // Capturing takes the click from what is under the pointer, so it waits for a real drag.
    if (!this.canvas.hasPointerCapture(event.pointerId) && distance(from, to) < DRAG_PX) return;
    this.canvas.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, to);
    const other = [...this.#pointers.values()].find((point) => point !== to);
    if (other) this.#zoom(distance(to, other) / Math.max(1, distance(from, other)), other);
    else this.#pan(to.x - from.x, to.y - from.y);
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // Before a class the arrows step.
    if (!presenting.get() && !staged.get() && key in PAN_KEYS) this.#pan(PAN_KEYS[key][0] * PAN_PX, PAN_KEYS[key][1] * PAN_PX);
    else if (key === '+' || key === '=') this.#zoom(ZOOM_STEP);
    else if (key === '-') this.#zoom(1 / ZOOM_STEP);
    else if (key === '0') this.#fit();
    else return;
    event.preventDefault();
  }
}

/**
 * @param {Point} a
 * @param {Point} b
 */
function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
