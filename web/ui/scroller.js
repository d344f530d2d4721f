import { h } from './dom.js';

// Browsers cap an element's height, and lose precision before that.
const MAX_TRACK_PX = 8e6;
const LINE_PX = 24;
// A fling loses 1/e of its speed in this time.
const FLING_DECAY_MS = 325;
const MIN_FLING_PX_PER_MS = 0.03;

/**
 * Scrolls content of any height with the browser's own scrollbar.
 *
 * Beyond some millions of pixels, one pixel of scrollbar is many rows. So the two kinds of movement are
 * kept apart: the wheel and a finger move by a distance, and the scrollbar seeks to a fraction. The
 * owner draws what is in view into `content`, which stays put, and says where that is with `place`.
 */
export class Scroller {
  content = h('div', { class: 'scroller-content' });
  #track = h('div', { class: 'scroller-track' }, this.content);
  // Touch screens have no scrollbar to drag, so they get a grip.
  #grip = h('div', { class: 'scroller-grip', 'aria-hidden': true });
  /** The element that scrolls and takes the focus. */
  viewport = h('div', { class: 'scroller-viewport', tabindex: 0 }, this.#track);
  element = h('div', { class: 'scroller' }, this.viewport, this.#grip);
  /** The viewport's height in pixels: 0 while it is hidden. */
  height = 0;

  #owner;
  #top = 0; // the last scrollTop that is accounted for
  #range = 0; // and the greatest
  #fraction = 0;
  #fling = 0;

  /**
   * @param {object} owner
   * @param {(pixels: number) => void} owner.onMove
   * @param {(fraction: number) => void} owner.onSeek
   * @param {() => void} owner.onResize
   */
  constructor(owner) {
    this.#owner = owner;
    this.viewport.addEventListener('scroll', () => this.#scrolled());
    this.viewport.addEventListener('wheel', (event) => this.#wheeled(event), { passive: false });
    this.viewport.addEventListener('pointerdown', (event) => this.#touched(event));
    this.#grip.addEventListener('pointerdown', (event) => this.#gripped(event));
    new ResizeObserver(() => requestAnimationFrame(() => this.#resized())).observe(this.viewport);
  }

  /**
   * Sets the scrollbar.
   * @param {number} extent the height of all the content, in pixels
   * @param {number} fraction from 0 at the top to 1 at the bottom
   */
  place(extent, fraction) {
    // The user has moved the thumb, and the event that says so is still to come.
    if (this.viewport.scrollTop !== this.#top && this.viewport.clientHeight === this.height) return;
    this.#range = Math.max(0, Math.min(extent, MAX_TRACK_PX) - this.height);
    this.#track.style.height = `${this.#range + this.height}px`;
    this.viewport.scrollTop = fraction * this.#range;
    this.#top = this.viewport.scrollTop;
    this.#grip.hidden = this.#range < 4 * this.height;
    this.#setFraction(fraction);
  }

  /** @param {number} fraction */
  #setFraction(fraction) {
    this.#fraction = fraction;
    this.#grip.style.setProperty('--fraction', String(fraction));
  }

  #resized() {
    this.height = this.viewport.clientHeight;
    this.content.style.height = `${this.height}px`;
    // Hiding an element resets its scrollTop, which is no seek.
    this.#top = this.viewport.scrollTop;
    if (this.height > 0) this.#owner.onResize();
  }

  #scrolled() {
    const { scrollTop, scrollHeight, clientHeight, scrollLeft } = this.viewport;
    // Narrower rows must not pull the view back to the left.
    this.content.style.setProperty('--scroll-left', `${scrollLeft}px`);
    if (scrollTop === this.#top || clientHeight === 0) return;
    this.#top = scrollTop;
    const range = scrollHeight - clientHeight;
    // A change of size moves the thumb too, and onResize will put it back.
    if (range <= 0 || clientHeight !== this.height) return;
    this.#setFraction(scrollTop >= range - 1 ? 1 : Math.max(0, scrollTop / range));
    this.#owner.onSeek(this.#fraction);
  }

  /** @param {WheelEvent} event */
  #wheeled(event) {
    if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    // At either end the wheel is left to the page round an embedded view.
    if (event.deltaY < 0 ? this.#fraction > 0 : this.#fraction < 1 && this.#range > 0) event.preventDefault();
    cancelAnimationFrame(this.#fling);
    this.#owner.onMove(event.deltaY * [1, LINE_PX, this.height][event.deltaMode]);
  }

  /** @param {PointerEvent} down */
  #touched(down) {
    cancelAnimationFrame(this.#fling);
    if (down.pointerType === 'mouse' || !down.isPrimary) return;
    let last = down;
    let speed = 0;
    follow(
      down,
      (move) => {
        // The row under the finger may scroll out of the DOM, and would take the events with it.
        if (Math.abs(move.clientY - down.clientY) > LINE_PX / 2) this.viewport.setPointerCapture(down.pointerId);
        const pixels = last.clientY - move.clientY;
        speed = (speed + pixels / Math.max(1, move.timeStamp - last.timeStamp)) / 2;
        last = move;
        this.#owner.onMove(pixels);
      },
      (up) => {
        const flung = up.timeStamp - last.timeStamp < 80;
        if (flung && !matchMedia('(prefers-reduced-motion: reduce)').matches) this.#glide(speed, performance.now());
      },
    );
  }

  /**
   * @param {number} speed in pixels a millisecond
   * @param {number} since
   */
  #glide(speed, since) {
    if (Math.abs(speed) < MIN_FLING_PX_PER_MS) return;
    this.#fling = requestAnimationFrame(() => {
      const now = performance.now();
      this.#owner.onMove(speed * (now - since));
      this.#glide(speed * Math.exp((since - now) / FLING_DECAY_MS), now);
    });
  }

  /** @param {PointerEvent} down */
  #gripped(down) {
    cancelAnimationFrame(this.#fling);
    const from = this.viewport.scrollTop;
    const scale = this.#range / (this.height - this.#grip.offsetHeight);
    follow(down, (move) => (this.viewport.scrollTop = from + (move.clientY - down.clientY) * scale));
  }
}

/**
 * Follows a pointer until it is lifted.
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => unknown} onMove
 * @param {(event: PointerEvent) => unknown} [onUp]
 * @param {() => unknown} [onCancel] is called instead if the browser takes the gesture over
 */
export function follow(down, onMove, onUp, onCancel) {
  const gesture = new AbortController();
  /** @param {PointerEvent} event */
  const listener = (event) => {
    if (event.pointerId !== down.pointerId) return;
    if (event.type === 'pointermove') onMove(event);
    else gesture.abort();
    if (event.type === 'pointerup') onUp?.(event);
    if (event.type === 'pointercancel') onCancel?.();
  };
  for (const type of /** @type {const} */ (['pointermove', 'pointerup', 'pointercancel'])) {
    addEventListener(type, listener, { signal: gesture.signal });
  }
}

/** Returns the height of a row in pixels. It is greater on touch screens. */
export function rowHeight() {
  return parseFloat(getComputedStyle(document.documentElement).getPropertyValue('--row'));
}
