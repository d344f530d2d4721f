// Saves the drawings, side by side and as they look now, in a file that needs no stylesheet.

import { saveBlob } from '../engine/index.js';
import { svg } from '../ui/dom.js';
import { paletteColor } from '../ui/theme.js';

/** @import { Viewport } from './viewport.js' */

const PAINT = ['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-dasharray', 'stroke-linejoin'];
const TYPE = ['font-size', 'font-weight', 'text-anchor'];
const BETWEEN = 24;
// What a canvas can be relied on to hold.
const MAX_SIDE = 16_000;
const MAX_PIXELS = 16e6;

/** @param {Viewport[]} viewports */
export function saveSVG(viewports) {
  saveBlob('clusters.svg', compose(viewports).blob);
}

/** @param {Viewport[]} viewports */
export async function savePNG(viewports) {
  const { blob, width, height } = compose(viewports);
  const image = new Image();
  image.src = URL.createObjectURL(blob);
  try {
    await image.decode();
    const scale = Math.min(2, MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_PIXELS / (width * height)));
    const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    saveBlob('clusters.png', await canvas.convertToBlob());
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** @param {Viewport[]} viewports */
function compose(viewports) {
  let [width, height] = [-BETWEEN, 0];
  const drawings = viewports.map(({ content, bounds }) => {
    const drawing = svg('g', { transform: `translate(${width + BETWEEN - bounds.x} ${-bounds.y})` }, [...content.children].map(freeze));
    width += BETWEEN + Math.ceil(bounds.width);
    height = Math.max(height, Math.ceil(bounds.height));
    return drawing;
  });
  const root = svg(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': getComputedStyle(document.body).fontFamily },
    svg('rect', { width, height, fill: paletteColor('--bg') }),
    drawings,
  );
  // A typed label may hold the two characters that are not controls, and yet not XML.
  const text = new XMLSerializer().serializeToString(root).replace(/[\ufffe\uffff]/g, '\ufffd');
  return { blob: new Blob([text], { type: 'image/svg+xml' }), width, height };
}

/**
 * Copies an element with its style written out as attributes, or returns null if it is not on show.
 * @param {Node} node
 * @returns {Node | null}
 */
function freeze(node) {
  if (!(node instanceof Element)) return node.cloneNode();
  const style = getComputedStyle(node);
  if (style.display === 'none') return null;
  const copy = /** @type {Element} */ (node.cloneNode());
  for (const name of copy.getAttributeNames()) if (/^(data-|aria-|class|role|tabindex)/.test(name)) copy.removeAttribute(name);
  const properties = node instanceof SVGGElement ? [] : node instanceof SVGTextContentElement ? ['fill', ...TYPE] : PAINT;
  for (const name of properties) copy.setAttribute(name, style.getPropertyValue(name));
  for (const child of node.childNodes) copy.append(freeze(child) ?? '');
  return copy;
}
