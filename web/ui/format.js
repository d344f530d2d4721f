const counts = new Intl.NumberFormat('en-US');
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/**
 * Writes 1234567 as "1,234,567".
 * @param {number} n
 */
export function formatCount(n) {
  return counts.format(n);
}

/**
 * Writes "1 node", "2 nodes" or, given the plural, "2 children".
 * @param {number} n
 * @param {string} one
 * @param {string} [many]
 */
export function plural(n, one, many = `${one}s`) {
  return `${formatCount(n)} ${n === 1 ? one : many}`;
}

/**
 * Writes a size in decimal units: "512 B", "1.5 MB", "106 MB".
 * @param {number} bytes
 */
export function formatBytes(bytes) {
  let unit = 0;
  for (; bytes >= 999.5 && unit < BYTE_UNITS.length - 1; unit++) bytes /= 1000;
  return `${bytes.toFixed(unit > 0 && bytes < 9.95 ? 1 : 0)} ${BYTE_UNITS[unit]}`;
}
