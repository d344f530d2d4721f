/**
 * Writes a fraction as "100%", "12.5%" or "<0.1%".
 * @param {number} fraction
 */
export function formatShare(fraction) {
  return fraction < 0.001 ? '<0.1%' : `${Number((100 * fraction).toFixed(1))}%`;
}
