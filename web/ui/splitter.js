import { h } from './dom.js';
import { preference } from './preference.js';

const STEP_PX = 24;

/**
 * Builds the line between a pane and its neighbour, by which the pane is resized. Put it between the two, in a
 * flex container. The pane gets the size as `--size`, and its style sets the limits. A width and a height are
 * remembered apart, since panes that lie side by side are stacked on a narrow screen.
 * @param {HTMLElement} pane
 * @param {string} name as in "Resize the inspector"
 */
export function splitter(pane, name) {
  const element = h('div', { class: 'splitter', role: 'separator', tabindex: 0, 'aria-label': `Resize the ${name}`, hidden: true });
  const sizes = preference(`size of ${name}`, /** @type {{width?: number, height?: number}} */ ({}));
  const container = () => pane.parentElement ?? pane;
  const dimension = () => (getComputedStyle(container()).flexDirection === 'column' ? 'height' : 'width');
  const axis = () => (dimension() === 'width' ? 'x' : 'y');
  const size = () => pane.getBoundingClientRect()[dimension()];
  /** 1 if the pane grows as the line moves right or down, and otherwise -1. */
  const sense = () => (pane.getBoundingClientRect()[axis()] < element.getBoundingClientRect()[axis()] ? 1 : -1);

  /** @param {number | undefined} pixels undefined is the usual size */
  const apply = (pixels) => pane.style.setProperty('--size', pixels === undefined ? null : `${Math.max(0, pixels)}px`);
  /** @param {number | undefined} pixels */
  const resize = (pixels) => {
    apply(pixels);
    // What is kept is what the limits allowed.
    sizes.set({ ...sizes.get(), [dimension()]: pixels === undefined ? undefined : Math.round(size()) });
  };

  element.addEventListener('pointerdown', (start) => {
    if (start.button !== 0) return;
    start.preventDefault();
    element.setPointerCapture(start.pointerId);
    const [from, growth] = [size(), sense()];
    /** @param {PointerEvent} now */
    const follow = (now) => resize(from + growth * (now[axis()] - start[axis()]));
    element.addEventListener('pointermove', follow);
    element.addEventListener('lostpointercapture', () => element.removeEventListener('pointermove', follow), { once: true });
  });
  element.addEventListener('dblclick', () => resize(undefined));
  element.addEventListener('keydown', (event) => {
    const step = sense() * STEP_PX;
    const [less, more] = [size() - step, size() + step];
    const largest = container().getBoundingClientRect()[dimension()];
    /** @type {Record<string, number | undefined>} */
    const keys = { ArrowLeft: less, ArrowUp: less, ArrowRight: more, ArrowDown: more, Home: 0, End: largest, Enter: undefined };
    if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    resize(keys[event.key]);
  });

  const describe = () => {
    apply(sizes.get()[dimension()]);
    element.hidden = size() === 0;
    element.ariaOrientation = dimension() === 'width' ? 'vertical' : 'horizontal';
    element.ariaValueNow = String(Math.round((100 * size()) / container().getBoundingClientRect()[dimension()]) || 0);
  };
  // Resizing a pane from within its observer would be reported as a loop.
  new ResizeObserver(() => requestAnimationFrame(describe)).observe(pane);
  queueMicrotask(describe); // once the caller has put the pane in its place
  return element;
}
