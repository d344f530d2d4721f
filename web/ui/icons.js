import { h, svg } from './dom.js';

// Strokes on a 16 x 16 grid.
const PATHS = {
  ascending: 'M8 13V3M4.5 6.5L8 3l3.5 3.5',
  chart: 'M3.5 13V8M8 13V3M12.5 13V6',
  check: 'M3 8.5l3.5 3.5L13 4.5',
  clock: 'M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0zM8 4.5V8l2.5 1.5',
  close: 'M4 4l8 8M12 4l-8 8',
  code: 'M5.5 4.5L2 8l3.5 3.5M10.5 4.5L14 8l-3.5 3.5',
  columns: 'M2 3h12v10H2zM6 3v10M10 3v10',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3.5v-1h-8v8h1',
  descending: 'M8 3v10M4.5 9.5L8 13l3.5-3.5',
  down: 'M4 6l4 4 4-4',
  download: 'M8 2v8M4.5 7L8 10.5 11.5 7M2.5 13.5h11',
  file: 'M3.5 1.5h6l3 3v10h-9zM9.5 1.5v3h3',
  filter: 'M2.5 3h11L9.5 8v5l-3-1.5V8z',
  help: 'M5.5 5.5a2.5 2.5 0 1 1 3.6 2.2C8.4 8.1 8 8.6 8 9.5M8 12.5v.1',
  left: 'M10 4L6 8l4 4',
  link: 'M6.5 9.5l3-3M7 4.5l1.2-1.2a3.2 3.2 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.2 3.2 0 0 1-4.5-4.5L4.5 7',
  minus: 'M3 8h10',
  moon: 'M13.5 9.5a5.75 5.75 0 1 1-7-7 4.95 4.95 0 0 0 7 7z',
  more: 'M8.6 3.2a.6.6 0 1 1-1.2 0 .6.6 0 0 1 1.2 0M8.6 8a.6.6 0 1 1-1.2 0 .6.6 0 0 1 1.2 0M8.6 12.8a.6.6 0 1 1-1.2 0 .6.6 0 0 1 1.2 0',
  open: 'M9 2.5h4.5V7M13.5 2.5l-6 6M6.5 3.5h-4v10h10v-4',
  panel: 'M2 3h12v10H2zM10 3v10',
  plus: 'M3 8h10M8 3v10',
  right: 'M6 4l4 4-4 4',
  search: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3L14 14',
  subtree: 'M3.5 2v10.5h4M3.5 6.5h4M10 6.5h3.5M10 12.5h3.5M6.5 2.5h7',
  sun: 'M10.5 8a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0zM8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7',
  table: 'M2 3h12v10H2zM2 6.5h12M6.5 3v10',
  trash: 'M2.5 4h11M6 4V2h4v2M4 4l.5 10h7L12 4',
  up: 'M4 10l4-4 4 4',
  warning: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1',
};

/** @param {keyof typeof PATHS} name */
export function icon(name) {
  return svg('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': true }, svg('path', { d: PATHS[name] }));
}

/**
 * Builds a button that shows only an icon.
 * @param {keyof typeof PATHS} name
 * @param {string} label for the tooltip and for screen readers
 * @param {(event: MouseEvent) => unknown} onclick
 */
export function iconButton(name, label, onclick) {
  return h('button', { type: 'button', class: 'button quiet square', title: label, 'aria-label': label, onclick }, icon(name));
}
