// The table of results, in Markdown. Its columns have fixed widths, so that a line can be printed when it is known.

/**
 * @typedef {object} Line
 * @property {string} what
 * @property {string} ours
 * @property {string} [peer]
 * @property {string} [ratio]
 * @property {string} [target]
 * @property {boolean} [met] absent if the line only informs
 * @property {string} [appendix] text to print after the table
 */

const COLUMNS = Object.entries({ Row: 6, What: 50, Copse: 14, Peer: 27, Ratio: 14, Target: 17, Result: 6 });

/** @param {string[]} cells */
function print(cells) {
  console.log(`| ${COLUMNS.map(([, width], i) => cells[i].padEnd(width)).join(' | ')} |`);
}

export function printHeading() {
  print(COLUMNS.map(([name]) => name));
  print(COLUMNS.map(([, width]) => '-'.repeat(width)));
}

/**
 * @param {string} row
 * @param {Line} line
 * @param {{judge: boolean}} options
 */
export function printLine(row, { what, ours, peer = '', ratio = '', target = '', met }, { judge }) {
  const verdict = met ? 'met' : 'MISSED';
  print([row, what, ours, peer, ratio, target, judge && met !== undefined ? verdict : '']);
}

/** @param {number} n */
export const round = (n) => n.toLocaleString('en', { maximumSignificantDigits: 3 });

/** @param {number} ms */
export const time = (ms) => (ms < 1000 ? `${round(ms)} ms` : `${round(ms / 1000)} s`);

/** @param {number} n */
export function bytes(n) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(n, 1)) / 3));
  return `${round(n / 1000 ** power)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

/**
 * The end of a line whose target is to be some times faster than its peer.
 * @param {number} ratio
 * @param {number} least
 */
export const faster = (ratio, least) => ({ ratio: `${round(ratio)}x as fast`, target: `at least ${least}x`, met: ratio >= least });

/**
 * The end of a line whose target is a bound on its ratio to its peer.
 * @param {number} ratio
 * @param {number} most
 */
export const within = (ratio, most) => ({ ratio: `${round(ratio)}x`, target: `at most ${most}x`, met: ratio <= most });

/**
 * The result and the target of a line that has a bound on its bytes.
 * @param {number} n
 * @param {number} most
 */
export const capped = (n, most) => ({ ours: bytes(n), target: `at most ${bytes(most)}`, met: n <= most });
