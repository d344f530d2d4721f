// What the user types to go somewhere.

/**
 * @typedef {{kind: 'node' | 'number', number: number} | {kind: 'line', line: number, column?: number} | {kind: 'path', path: string}} Target
 *   A number is one that does not say what it counts.
 */

const NUMBER = String.raw`(\d{1,3}(?:,\d{3})+|\d+)`;
const BARE = /^(#|node\s+)?(\d[\d,]*)$/i;
const LINE = new RegExp(String.raw`^(?:line|ln)[\s:]+${NUMBER}(?:\s*(?::|[,;]?\s*(?:column|col|position|char)\s*:?)\s*${NUMBER})?$`, 'i');
const LINE_AND_COLUMN = new RegExp(`^${NUMBER}:${NUMBER}?:?$`);

/**
 * Reads "1234", "node 1234", "line 48,211", "48211:7", "Line 3, column 7" or a path.
 * @param {string} text
 * @returns {Target}
 */
export function parseTarget(text) {
  const value = (/** @type {string} */ digits) => Number(digits.replaceAll(',', ''));
  const bare = BARE.exec(text.trim());
  if (bare) return { kind: bare[1] ? 'node' : 'number', number: value(bare[2]) };
  const [, line, column] = LINE.exec(text.trim()) ?? LINE_AND_COLUMN.exec(text.trim()) ?? [];
  if (!line) return { kind: 'path', path: text };
  return column ? { kind: 'line', line: value(line), column: value(column) } : { kind: 'line', line: value(line) };
}
