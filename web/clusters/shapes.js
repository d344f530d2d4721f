// SVG paths for nodes, edges and regions.
//
// Between two levels every line is the same S-curve, stretched sideways. Lines that start and end in the
// same order therefore never cross: edges stay inside their region, and no two regions overlap.

import { BOX_HEIGHT, HALO } from './layout.js';

/** @import { Box } from './layout.js' */

const HALF = BOX_HEIGHT / 2;
const REACH = HALF + HALO;
const CORNER = 12;

/**
 * @param {number} x0
 * @param {number} y0
 * @param {number} x1
 * @param {number} y1
 */
function curve(x0, y0, x1, y1) {
  const y = (y0 + y1) / 2;
  return `L${x0} ${y0}C${x0} ${y} ${x1} ${y} ${x1} ${y1}`;
}

/**
 * @param {Box} parent
 * @param {Box} child
 */
export function edge(parent, child) {
  return `M${parent.x} ${parent.y + HALF}${curve(parent.x, parent.y + REACH, child.x, child.y - REACH)}V${child.y - HALF}`;
}

/**
 * A regular node, centred on the origin: a capsule.
 * @param {number} width
 */
export function capsule(width) {
  const x = width / 2 - HALF;
  return `M${-x} ${-HALF}H${x}a${HALF} ${HALF} 0 0 1 0 ${BOX_HEIGHT}H${-x}a${HALF} ${HALF} 0 0 1 0 ${-BOX_HEIGHT}Z`;
}

/**
 * A port, centred on the origin: a box that points down, to where its children are.
 * @param {number} width
 */
export function funnel(width) {
  const x = width / 2 - 1;
  return `M${-x} ${2 - HALF}H${x}V${HALF - 3}H6L0 ${HALF + 3}L-6 ${HALF - 3}H${-x}Z`;
}

/**
 * Returns the top left corner of the region round a forest.
 * @param {Box[]} roots
 */
export function corner([{ x, y, width }]) {
  return { x: x - width / 2 - HALO, y: y - REACH };
}

/**
 * The outline of a forest. It goes round the children of ports, which belong to other regions.
 * @template {Box} B
 * @param {B[]} roots consecutive siblings
 * @param {(box: B) => boolean} isPort
 */
export function region(roots, isPort) {
  const { left, right, top } = extent(roots);
  const lid = `M${left} ${top + CORNER}Q${left} ${top} ${left + CORNER} ${top}H${right - CORNER}Q${right} ${top} ${right} ${top + CORNER}`;
  return `${lid}${underside(roots, isPort)}Z`;
}

/** @param {Box[]} row neighbours on one level */
function extent(row) {
  const [first, last] = [row[0], row[row.length - 1]];
  return {
    left: first.x - first.width / 2 - HALO,
    right: last.x + last.width / 2 + HALO,
    top: first.y - REACH,
    bottom: first.y + REACH,
  };
}

/**
 * Draws from a row's right side, clockwise round all that hangs from it, to its left side.
 * @template {Box} B
 * @param {B[]} row
 * @param {(box: B) => boolean} isPort
 * @returns {string}
 */
function underside(row, isPort) {
  const { left, right, bottom } = extent(row);
  const runs = parentRuns(row, isPort);
  let path = '';
  if (runs.at(-1)?.at(-1) !== row.at(-1)) path += `V${bottom - CORNER}Q${right} ${bottom} ${right - CORNER} ${bottom}`;
  for (const run of runs.toReversed()) {
    const children = /** @type {B[]} */ (run.flatMap((box) => box.children));
    const [above, below] = [extent(run), extent(children)];
    path += curve(above.right, bottom, below.right, below.top);
    path += underside(children, isPort);
    path += curve(below.left, below.top, above.left, bottom);
  }
  if (runs[0]?.[0] !== row[0]) path += `H${left + CORNER}Q${left} ${bottom} ${left} ${bottom - CORNER}`;
  return path;
}

/**
 * Returns the regular nodes of a row that have children, split wherever a port comes between them.
 * @template {Box} B
 * @param {B[]} row
 * @param {(box: B) => boolean} isPort
 */
function parentRuns(row, isPort) {
  /** @type {B[][]} */
  const runs = [[]];
  for (const box of row) {
    if (isPort(box)) runs.push([]);
    else if (box.children.length > 0) runs[runs.length - 1].push(box);
  }
  return runs.filter((run) => run.length > 0);
}
