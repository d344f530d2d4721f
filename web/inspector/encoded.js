// Values that stand for bytes: base64, and data: addresses. Nothing here touches the page.

import { EngineError } from '../lib/errors.js';

/**
 * @typedef {object} FileType
 * @property {string} title
 * @property {string} extension
 * @property {string} [picture] its media type, if a browser can draw it
 */

/** @typedef {{skip: number, base64: boolean, escaped: boolean}} Encoding skip is the bytes before the data */

/**
 * @typedef {object} Encoded
 * @property {Encoding} encoding
 * @property {FileType} type as the bytes tell it: what a data: address claims is not believed
 * @property {string} [text] the start of the bytes, if they are text
 */

/* eslint-disable no-control-regex -- these match bytes */
/** @type {[RegExp, FileType][]} */
const SIGNATURES = [
  [/^\x89PNG\r\n/, { title: 'PNG picture', extension: 'png', picture: 'image/png' }],
  [/^\xff\xd8\xff/, { title: 'JPEG picture', extension: 'jpg', picture: 'image/jpeg' }],
  [/^GIF8[79]a/, { title: 'GIF picture', extension: 'gif', picture: 'image/gif' }],
  [/^RIFF.{4}WEBP/s, { title: 'WebP picture', extension: 'webp', picture: 'image/webp' }],
  [/^.{4}ftypavif/s, { title: 'AVIF picture', extension: 'avif', picture: 'image/avif' }],
  [/^BM.{4}\0{4}/s, { title: 'BMP picture', extension: 'bmp', picture: 'image/bmp' }],
  [/^\0\0\x01\0[^\0]\0.{3}\0.\0.\0/s, { title: 'Icon', extension: 'ico', picture: 'image/x-icon' }],
  [/^(?:\xef\xbb\xbf)?\s*(?:<[?!][^>]*>\s*)*<svg[\s>]/, { title: 'SVG picture', extension: 'svg', picture: 'image/svg+xml' }],
  [/^%PDF-/, { title: 'PDF document', extension: 'pdf' }],
  [/^PK\x03\x04/, { title: 'Zip archive', extension: 'zip' }],
  [/^\x1f\x8b\x08/, { title: 'Gzip data', extension: 'gz' }],
];
/* eslint-enable no-control-regex */
const SIGNATURE_BYTES = 2000;
const TEXT = { title: 'Text', extension: 'txt' };
const BINARY = { title: 'Binary data', extension: 'bin' };

const DATA_HEADER = /^\s*data:(?:[\w.+-]+\/[\w.+-]+)?(?:;[^,;]*)*,/i;

// Shorter words decode to something plausible too often.
const MIN_BASE64 = 16;
const MIN_UNPADDED_BINARY = 64;
const MIN_LINE = 32;

/**
 * Says what a value encodes, if anything.
 * @param {string} start of the value
 * @param {boolean} whole whether that is all of it
 * @returns {Encoded | undefined}
 */
export function recognize(start, whole) {
  const header = DATA_HEADER.exec(start)?.[0];
  const lines = start.trim().split(/\s+/);
  const word = lines.join('');
  if (!header && (word.length < MIN_BASE64 || lines.slice(0, -1).some(({ length }) => length < MIN_LINE))) return undefined;

  const encoder = new TextEncoder();
  const encoding = { skip: encoder.encode(header).length, base64: !header || /;base64,$/i.test(header), escaped: Boolean(header) };
  const bytes = decodeStart(encoding, encoder.encode(start), whole);
  if (!bytes) return undefined;
  const text = asText(bytes, whole);
  const signature = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  const type = SIGNATURES.find(([pattern]) => pattern.test(signature))?.[1] ?? (text === undefined ? BINARY : TEXT);
  return header || type !== BINARY || looksRandom(word) ? { encoding, type, text } : undefined;
}

/**
 * @param {Encoding} encoding
 * @param {Uint8Array} start
 * @param {boolean} whole
 */
function decodeStart(encoding, start, whole) {
  try {
    const decoder = new Decoder(encoding);
    const bytes = decoder.decode(start);
    return whole ? Uint8Array.from([...bytes, ...decoder.end()]) : bytes;
  } catch {
    return undefined;
  }
}

/**
 * @param {Uint8Array} bytes
 * @param {boolean} whole
 */
function asText(bytes, whole) {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: !whole });
    return /[^\P{Cc}\t\n\r]/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/**
 * Tells base64 from the names, paths, hashes and gene sequences that use the same letters.
 * @param {string} word
 */
function looksRandom(word) {
  if (!/^(?:[A-Za-z\d+/]+|[\w-]+)={0,2}$/.test(word)) return false;
  if (word.endsWith('=')) return word.length % 4 === 0;
  const share = (/** @type {RegExp} */ pattern) => (word.match(pattern)?.length ?? 0) / word.length;
  const lower = share(/[a-z]/g);
  return word.length >= MIN_UNPADDED_BINARY && share(/[A-Z]/g) > 0.25 && lower > 0 && lower < 0.58 && share(/[\d+/]/g) > 0 && share(/[_-]/g) < 0.1;
}

const [PERCENT, PADDING] = ['%', '='].map((sign) => sign.charCodeAt(0));
const [SPACE, INVALID] = [-1, -2];

/** The worth of each byte as a digit, in the usual alphabet or in the one for addresses. */
const DIGITS = new Int8Array(256).fill(INVALID);
for (const last of ['+/', '-_']) {
  [...`ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789${last}`].forEach((digit, i) => (DIGITS[digit.charCodeAt(0)] = i));
}
for (const space of ' \t\r\n') DIGITS[space.charCodeAt(0)] = SPACE;

/** Decodes a value of any size, in chunks that may be cut anywhere. */
export class Decoder {
  #encoding;
  #read = 0;
  /** What may be the start of an escape, such as "%2". @type {number[]} */
  #held = [];
  #bits = 0;
  #bitCount = 0;

  /** @param {Encoding} encoding */
  constructor(encoding) {
    this.#encoding = encoding;
  }

  /** @param {Uint8Array} chunk */
  decode(chunk) {
    const data = chunk.subarray(Math.max(0, this.#encoding.skip - this.#read));
    this.#read += chunk.length;
    return this.#fromBase64(this.#encoding.escaped ? this.#unescape(data) : data.slice());
  }

  /** Returns the last bytes. */
  end() {
    const bytes = this.#fromBase64(Uint8Array.from(this.#held));
    if (this.#bitCount === 6) throw new EngineError('The base64 is cut off in the middle of a byte.');
    return bytes;
  }

  /**
   * A percent sign that begins no escape stands for itself.
   * @param {Uint8Array} data
   */
  #unescape(data) {
    const bytes = new Uint8Array(this.#held.length + data.length);
    bytes.set(this.#held);
    bytes.set(data, this.#held.length);
    let [length, at] = [0, 0];
    while (at < bytes.length && !(bytes[at] === PERCENT && at + 2 >= bytes.length)) {
      const hex = bytes[at] === PERCENT ? String.fromCharCode(bytes[at + 1], bytes[at + 2]) : '';
      const isEscape = hex !== '' && /^[\da-f]{2}$/i.test(hex);
      bytes[length++] = isEscape ? parseInt(hex, 16) : bytes[at];
      at += isEscape ? 3 : 1;
    }
    this.#held = [...bytes.subarray(at)];
    return bytes.subarray(0, length);
  }

  /** @param {Uint8Array<ArrayBuffer>} bytes which are overwritten */
  #fromBase64(bytes) {
    if (!this.#encoding.base64) return bytes;
    let length = 0;
    for (const byte of bytes) {
      const digit = DIGITS[byte];
      if (digit >= 0) {
        this.#bits = (this.#bits << 6) | digit;
        this.#bitCount += 6;
        if (this.#bitCount >= 8) bytes[length++] = this.#bits >> (this.#bitCount -= 8);
      } else if (byte === PADDING && this.#bitCount !== 6) {
        this.#bitCount = 0;
      } else if (digit === INVALID) {
        const sign = byte > 0x20 && byte < 0x7f ? `"${String.fromCharCode(byte)}"` : 'a character';
        throw new EngineError(`The value begins as base64, but then has ${sign} where base64 cannot.`);
      }
    }
    return bytes.subarray(0, length);
  }
}
