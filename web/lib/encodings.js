// Guessing the encoding of text that was not UTF-8, and so was read as windows-1252.

/** The commonest first, since that breaks ties. Both the browser and the engine know each name. */
const ENCODINGS = {
  'windows-1252': 'Western European',
  'windows-1251': 'Cyrillic',
  'windows-1250': 'Central European',
  Shift_JIS: 'Japanese',
  GB18030: 'Chinese, simplified',
  Big5: 'Chinese, traditional',
  'EUC-KR': 'Korean',
  'EUC-JP': 'Japanese',
  'ISO-8859-2': 'Central European',
  'ISO-8859-15': 'Western European',
  'KOI8-R': 'Cyrillic',
  IBM866: 'Cyrillic, DOS',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  macintosh: 'Western European, Mac',
};

/** The characters of the bytes from 0x80 to 0x9F, where windows-1252 differs from Unicode. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** What real text seldom has, and text in the wrong encoding often does. */
const ODDITIES = [
  /[\ufffd\x80-\x9f\p{Co}\uff61-\uff9f]/gu, // no character, or half-width katakana
  /[\ufffd\x80-\x9f]/gu, // which counts twice
  /(?=[^\0-\x7f])[\p{S}\p{No}]/gu,
  /\p{Ll}(?=[^\0-\x7f])\p{Lu}/gu,
  /(?:(?=[^\0-\x7f])\p{Script=Latin}){3}/gu,
  /[a-z](?=\p{L})\P{Script=Latin}|(?=\p{L})\P{Script=Latin}[a-z]/giu,
];

/**
 * Returns the bytes that were read as text. What windows-1252 lacks was valid UTF-8.
 * @param {string} text
 */
export function bytesReadAs(text) {
  return Uint8Array.from(
    [...text].flatMap((character) => {
      const [index, code] = [WINDOWS_1252.indexOf(character), character.charCodeAt(0)];
      if (index >= 0) return [0x80 + index];
      return code < 0x100 ? [code] : [...new TextEncoder().encode(character)];
    }),
  );
}

/**
 * Decodes bytes in each common encoding, and puts the likeliest first.
 * @param {Uint8Array} bytes they may end inside a character
 */
export function readings(bytes) {
  return Object.entries(ENCODINGS)
    .map(([name, use]) => {
      const text = new TextDecoder(name).decode(bytes, { stream: true });
      return { name, use, text, oddities: ODDITIES.reduce((sum, pattern) => sum + (text.match(pattern)?.length ?? 0), 0) };
    })
    .sort((a, b) => a.oddities - b.oddities);
}
