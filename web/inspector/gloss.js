import { h, svg } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { meaningOf } from './meaning.js';

/**
 * Builds the line that says what a value stands for, if it stands for anything.
 * @param {string} value
 */
export function gloss(value) {
  const meaning = meaningOf(value);
  const line = (/** @type {(Node | string)[]} */ ...content) => h('div', { class: 'inspector-gloss' }, content);
  switch (meaning?.kind) {
    case 'time':
      return line(icon('clock'), meaning.text);
    case 'colour':
      return CSS.supports('color', meaning.css) && line(swatch(meaning.css));
    case 'link':
      return line(link(meaning.url));
    default:
      return false;
  }
}

/**
 * A drawing keeps its colours where the system forces its own on a page.
 * @param {string} colour
 */
function swatch(colour) {
  const patch = svg('rect', { width: '100%', height: '100%' });
  patch.style.fill = colour;
  return svg('svg', { class: 'inspector-swatch', role: 'img', 'aria-label': `The colour ${colour}` }, patch);
}

/**
 * A browser may look up an anchor's host, or connect to it, before any click. So this is no anchor.
 * @param {URL} url
 */
function link({ href, host }) {
  const onclick = () => open(href, '_blank', 'noopener,noreferrer');
  return h('button', { type: 'button', class: 'inspector-link', role: 'link', title: href, onclick }, icon('open'), `Open ${host}`);
}
