// What a short value stands for: a time, a colour or a web page. Nothing here touches the page.

/** @typedef {{kind: 'time', text: string} | {kind: 'colour', css: string} | {kind: 'link', url: URL}} Meaning */

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:[.,]\d+)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/;
const MAIL_TIME = /^(?:[A-Z][a-z]{2}, )?(\d\d?) ([A-Z][a-z]{2}) (\d{4}) (\d\d:\d\d(?::\d\d)?) (GMT|UTC?|[+-]\d{4})$/;
// Seconds from 2001 to 2039, and then a fraction, milliseconds, microseconds or nanoseconds.
const UNIX_TIME = /^(1\d{9}|2[01]\d{8})(?:\.\d+|(?:\d{3}){0,3})$/;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

// Only numbers may stand in the brackets, so a colour cannot name anything to fetch.
const COLOUR = /^(?:#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\((?:[-\d\s.,%/]|deg)+\))$/i;

/**
 * @param {string} value
 * @param {string} [timeZone] the user's own, unless given
 * @returns {Meaning | undefined}
 */
export function meaningOf(value, timeZone) {
  const text = value.trim();
  if (COLOUR.test(text)) return { kind: 'colour', css: text };
  if (/^https?:\/\/\S+$/i.test(text) && URL.canParse(text)) return { kind: 'link', url: new URL(text) };
  const time = describeTime(text, timeZone);
  return time === undefined ? undefined : { kind: 'time', text: time };
}

/**
 * @param {string} text
 * @param {string} [timeZone]
 */
function describeTime(text, timeZone) {
  const seconds = UNIX_TIME.exec(text)?.[1];
  // It may as well be an id, so the words leave that open.
  if (seconds) return `As Unix time: ${spell(1000 * Number(seconds), { timeStyle: 'long', timeZone })}`;

  const [, day, clock, zone] = ISO_TIME.exec(text.replace(MAIL_TIME, mailToISO)) ?? [];
  const midnight = Date.parse(`${day}T00:00Z`);
  // Some browsers take February 30 for a day in March.
  if (Number.isNaN(midnight) || !new Date(midnight).toISOString().startsWith(day)) return undefined;
  if (!clock) return spell(midnight, { timeZone: 'UTC' });

  const [, hours = '+00', minutes = '00'] = /^([+-]\d\d):?(\d\d)?/.exec(zone ?? '') ?? [];
  const time = Date.parse(`${day}T${clock}${hours}:${minutes}`);
  if (Number.isNaN(time)) return undefined;
  // A time with no zone is no instant, and stays as it is written.
  return spell(time, zone ? { timeStyle: 'long', timeZone } : { timeStyle: 'medium', timeZone: 'UTC' });
}

/** @param {string[]} match of MAIL_TIME */
function mailToISO(...match) {
  const [, day, month, year, clock, zone] = match;
  const numbers = [String(MONTHS.indexOf(month) + 1), day].map((number) => number.padStart(2, '0'));
  return `${year}-${numbers.join('-')}T${clock}${zone.replace(/^[A-Z]+$/, 'Z')}`;
}

/**
 * @param {number} time
 * @param {Intl.DateTimeFormatOptions} options
 */
function spell(time, options) {
  return new Date(time).toLocaleString('en-US', { dateStyle: 'full', hourCycle: 'h23', ...options });
}
