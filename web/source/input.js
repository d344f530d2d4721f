// What the keys and the mouse do in the text.

import { keyName } from '../ui/shortcuts.js';
import { START } from './caret.js';

/** @import { Caret } from './caret.js' */
/** @import { RowView } from './row.js' */
/** @import { Strip } from './strip.js' */

/**
 * @typedef {object} Parts
 * @property {Strip} strip
 * @property {Caret} caret
 * @property {(node: number | undefined, kind: 'step' | 'pick') => void} select is told the node that the caret has moved to
 * @property {Record<string, () => unknown>} commands by key; one that returns false leaves its key to the page
 */

/** @param {Parts} parts */
export function listenForKeys({ strip, caret, select, commands }) {
  strip.viewport.addEventListener('keydown', (event) => {
    const name = keyName(event);
    const extend = event.shiftKey;
    /** @type {(row: RowView | undefined, unit?: number) => void} */
    const go = (row, unit) => {
      if (!row) return;
      const point = { place: row.place, unit: unit ?? (extend ? 0 : row.home()) };
      caret.moveTo(point, extend);
      strip.reveal(point);
      if (!extend) select(row.nodeAt(point.unit), 'step');
    };
    const move = MOVES[name.replace('Shift+', '').replace(/^Ctrl\+(?=Home|End)/, '')];
    if (move) {
      const point = caret.point ?? START;
      const row = strip.find(point.place);
      if (row || /Home|End/.test(name)) move({ strip, row: row ?? strip.rows[0], unit: point.unit, extend, go });
      else strip.reveal(point);
    } else if (!commands[name] || commands[name]() === false) {
      return;
    }
    event.preventDefault();
  });
}

/** @typedef {{strip: Strip, row: RowView, unit: number, extend: boolean, go: (row: RowView | undefined, unit?: number) => void}} Move */

/** @type {Record<string, ((move: Move) => void) | undefined>} */
const MOVES = {
  ArrowUp: (move) => byRow(move, -1),
  ArrowDown: (move) => byRow(move, +1),
  ArrowLeft: (move) => (move.extend ? byCharacter : byNode)(move, -1),
  ArrowRight: (move) => (move.extend ? byCharacter : byNode)(move, +1),
  PageUp: (move) => byScreen(move, -1),
  PageDown: (move) => byScreen(move, +1),
  Home: ({ strip, go }) => strip.jump({ fraction: 0 }, (row) => go(row)),
  End: ({ strip, extend, go }) => strip.jump({ fraction: 1 }, (row) => go(row, extend ? row.text.length : undefined)),
};

/** @type {(move: Move, direction: number) => void} */
const byRow = ({ strip, row, extend, go }, direction) => {
  const next = strip.rows[strip.rows.indexOf(row) + direction];
  if (next) go(next);
  else if (extend) go(row, direction < 0 ? 0 : row.text.length);
};

/** @type {(move: Move, direction: number) => void} */
const byCharacter = ({ strip, row, unit, go }, direction) => {
  const next = strip.rows[strip.rows.indexOf(row) + direction];
  if (unit + direction >= 0 && unit + direction <= row.text.length) go(row, row.whole(unit + direction, direction));
  else go(next, direction < 0 ? next?.text.length : 0);
};

/** @type {(move: Move, direction: number) => void} Where no node begins nearby, it goes as far as has been drawn. */
const byNode = ({ strip, row, unit, go }, direction) => {
  const ahead = direction < 0 ? strip.rows.slice(0, strip.rows.indexOf(row) + 1).reverse() : strip.rows.slice(strip.rows.indexOf(row));
  for (const other of ahead) {
    const starts = other.pieces.filter((piece) => piece.begins && (other !== row || (piece.unit - unit) * direction > 0));
    if (starts.length > 0) return go(other, starts.at(direction < 0 ? -1 : 0)?.unit);
  }
  if (ahead.length > 1) go(ahead.at(-1));
};

/** @type {(move: Move, direction: number) => void} */
const byScreen = ({ strip, row, unit, go }, direction) => {
  const pixels = direction * strip.height * 0.9;
  const to = strip.rowAt(row.rectAt(unit).y + pixels);
  if (to) strip.move(to.top - row.top);
  go(to === row ? strip.rows[strip.rows.indexOf(row) + direction] : to);
};

/** @param {Parts} parts */
export function listenForMouse({ strip, caret, select }) {
  /** @param {{clientX: number, clientY: number}} mouse */
  const under = ({ clientX, clientY }) => {
    const box = strip.viewport.getBoundingClientRect();
    const y = Math.max(box.top, Math.min(clientY, box.bottom));
    const row = strip.rowAt(y);
    return row && { row, point: { place: row.place, unit: row.unitAt(clientX, y) }, beyond: clientY - y };
  };

  strip.viewport.firstElementChild?.addEventListener('mousedown', (event) => {
    const down = /** @type {MouseEvent} */ (event);
    const hit = under(down);
    if (down.button !== 0 || !hit) return;
    down.preventDefault();
    strip.viewport.focus({ preventScroll: true });
    const { row, point } = hit;
    if (down.detail > 1) {
      const [from, to] = down.detail === 2 ? wordAt(row.text, point.unit) : [0, row.text.length];
      caret.moveTo({ ...point, unit: from });
      return caret.moveTo({ ...point, unit: to }, true);
    }
    caret.moveTo(point, down.shiftKey);
    const piece = row.pieces.find(({ element }) => element.contains(/** @type {Node} */ (down.target)));
    if (!down.shiftKey) select(row.nodeAt(piece?.unit ?? point.unit), 'pick');
    drag(down, (mouse) => {
      const now = under(mouse);
      if (now?.beyond) strip.move(now.beyond / 2);
      if (now) caret.moveTo(now.point, true);
    });
  });
}

/**
 * Calls back in each frame while the button is held, once the mouse has moved, and when it is let go.
 * @param {MouseEvent} down
 * @param {(mouse: MouseEvent) => void} follow
 */
function drag(down, follow) {
  const held = new AbortController();
  let mouse = down;
  const frame = () => {
    if (held.signal.aborted) return;
    if (mouse !== down) follow(mouse);
    requestAnimationFrame(frame);
  };
  const release = () => {
    if (mouse !== down) follow(mouse);
    held.abort();
  };
  addEventListener('mousemove', (move) => (move.buttons ? (mouse = move) : held.abort()), { signal: held.signal });
  addEventListener('mouseup', release, { signal: held.signal });
  frame();
}

/**
 * @param {string} text
 * @param {number} unit
 */
function wordAt(text, unit) {
  const word = [...text.matchAll(/[\p{L}\p{M}\p{N}_-]+/gu)].find(({ 0: found, index }) => index <= unit && unit <= index + found.length);
  return word ? [word.index, word.index + word[0].length] : [unit, unit];
}
