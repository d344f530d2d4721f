// A tidy layout: parents are centred over their children, and subtrees stand as close as their outlines allow.

/**
 * @typedef {object} Box
 * @property {number} width
 * @property {Box[]} children
 * @property {number} x of its centre
 * @property {number} y of its centre
 */

/** @typedef {{left: number, right: number}[]} Contour A subtree's extent on each of its levels. */
/** @typedef {{x: number, y: number, width: number, height: number}} Rectangle */

export const BOX_HEIGHT = 26;

/** How far a cluster's region reaches beyond its boxes. */
export const HALO = 6;

// Two halos fit between any two boxes, so the layout is the same for every m.
const SPACING = 2 * HALO + 6;
const LEVEL_HEIGHT = 62;
const MARGIN = 22;
const MAX_WIDER = 1.6;
const MAX_TALLER = 1.4;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
const { fontFamily } = getComputedStyle(document.body);

/**
 * Returns the width of a text in the drawings' type.
 * @param {string} text
 * @param {string} [weight] as in CSS
 */
export function textWidth(text, weight = 'normal') {
  ruler.font = `${weight} 16px ${fontFamily}`;
  return Math.ceil(ruler.measureText(text).width);
}

/**
 * Places the boxes of a tree, and returns the room that they take.
 * @param {Box[]} boxes the root first, and each after its parent
 * @param {number} aspect the width over height of the room; the tree spreads out some way towards it
 * @returns {Rectangle}
 */
export function arrange(boxes, aspect) {
  /** @type {Map<Box, Contour>} */
  const contours = new Map();
  for (const box of boxes.toReversed()) {
    const below = box.children.map((child) => contours.get(child) ?? []);
    const offsets = spread(below);
    /** @type {Contour} */
    const contour = [];
    box.children.forEach((child, i) => {
      child.x = offsets[i];
      cover(contour, below[i], child.x);
      contours.delete(child);
    });
    contours.set(box, [{ left: -box.width / 2, right: box.width / 2 }, ...contour]);
  }

  const levels = contours.get(boxes[0]) ?? [];
  const packedWidth = Math.max(...levels.map(({ right }) => right)) - Math.min(...levels.map(({ left }) => left));
  const slack = (aspect * levels.length * LEVEL_HEIGHT) / (packedWidth + 2 * MARGIN);
  const [wider, taller] = [clamp(slack, MAX_WIDER), clamp(1 / slack, MAX_TALLER)];
  Object.assign(boxes[0], { x: 0, y: 0 });
  for (const box of boxes) {
    for (const child of box.children) Object.assign(child, { x: box.x + child.x * wider, y: box.y + LEVEL_HEIGHT * taller });
  }
  return boundsOf(boxes);
}

/**
 * @param {number} stretch
 * @param {number} most
 */
function clamp(stretch, most) {
  return Math.max(1, Math.min(stretch, most));
}

/** @param {Box[]} boxes */
function boundsOf(boxes) {
  const left = Math.min(...boxes.map(({ x, width }) => x - width / 2)) - MARGIN;
  const right = Math.max(...boxes.map(({ x, width }) => x + width / 2)) + MARGIN;
  const bottom = Math.max(...boxes.map(({ y }) => y)) + BOX_HEIGHT / 2 + 2 * HALO;
  const top = -BOX_HEIGHT / 2 - MARGIN - 2;
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/**
 * Returns where sibling subtrees stand, relative to their parent. Packing them from one side would bunch
 * the small ones there, so this takes the mean of both packings.
 * @param {Contour[]} contours
 */
function spread(contours) {
  const mirrored = contours.map((contour) => contour.map(({ left, right }) => ({ left: -right, right: -left })));
  const fromRight = pack(mirrored.reverse()).reverse();
  const offsets = pack(contours).map((x, i) => (x - fromRight[i]) / 2);
  const middle = (offsets[0] + offsets[offsets.length - 1]) / 2;
  return offsets.map((x) => x - middle);
}

/**
 * Returns the offsets that push each subtree as far left as those before it allow.
 * @param {Contour[]} contours
 */
function pack(contours) {
  /** @type {Contour} */
  const placed = [];
  return contours.map((contour) => {
    const needs = contour.slice(0, placed.length).map(({ left }, level) => placed[level].right + SPACING - left);
    const offset = Math.max(0, ...needs);
    cover(placed, contour, offset);
    return offset;
  });
}

/**
 * Widens a contour to take in another, which stands at an offset to its right.
 * @param {Contour} contour
 * @param {Contour} other
 * @param {number} offset
 */
function cover(contour, other, offset) {
  other.forEach(({ left, right }, level) => {
    contour[level] = { left: contour[level]?.left ?? left + offset, right: right + offset };
  });
}
