/**
 * Reports a duration to performance observers and profilers, and keeps no entry of it.
 * @param {string} name
 * @param {number} start
 */
export function measure(name, start) {
  performance.measure(name, { start });
  performance.clearMeasures(name);
}
