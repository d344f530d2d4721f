const STEP_PX = 16;
const NARROW_STEP_PX = 10;
const NARROW_PX = 560;
const MIN_STEP_PX = 3;

/**
 * Chooses the indentation of the rows in view, so that it never takes more than half the width.
 *
 * While that allows, a row is indented by its depth. Deeper down only the depths in view count, in
 * their order, and the rows carry their depth as a number instead.
 * @param {number[]} depths
 * @param {number} width
 * @returns {{deep: boolean, step: number, widest: number, level: (depth: number) => number}} step and widest are in pixels
 */
export function indentation(depths, width) {
  const room = width / 2;
  const usual = width < NARROW_PX ? NARROW_STEP_PX : STEP_PX;
  const widest = (Math.max(...depths) - 1) * usual;
  if (widest <= room) return { deep: false, step: usual, widest, level: (depth) => depth - 1 };
  const distinct = [...new Set(depths)].sort((a, b) => a - b);
  const step = Math.max(MIN_STEP_PX, Math.min(usual, Math.floor((0.75 * room) / distinct.length)));
  return { deep: true, step, widest: room, level: (depth) => distinct.indexOf(depth) };
}
