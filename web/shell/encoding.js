// The choice of an encoding for a file that is not UTF-8.

import { bytesReadAs, readings } from '../lib/encodings.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { documentText } from '../ui/text.js';
import { choiceList } from './choices.js';
import { recode } from './documents.js';

const SAMPLE_BYTES = 100_000; // of each value
const PREVIEW_CHARACTERS = 60;

/**
 * Shows some of a document's text in each encoding, and opens it again in the one that is chosen.
 * @param {import('./entry.js').Entry} entry
 * @param {import('../state.js').Session} session
 */
export async function chooseEncoding(entry, session) {
  const sample = (entry.sample ??= await sampleOf(session));
  const choices = readings(sample).map(({ name, use, text }) => ({
    label: documentText([...text].slice(0, PREVIEW_CHARACTERS).join('') || name),
    detail: `${use} · ${name}${name === entry.encoding ? ' · in use' : ''}`,
    choose() {
      dialog.close();
      recode(entry, name);
    },
  }));
  const intro = h('p', { class: 'muted' }, 'This file is not UTF-8. Choose the line that reads right, to open it again in that encoding.');
  const dialog = openDialog('Choose an encoding', intro, choiceList(choices));
}

/**
 * Returns the bytes of the first words that drew a warning, and of some text after them.
 * @param {import('../state.js').Session} session
 */
async function sampleOf(session) {
  const nodes = new Set(session.info.report.warnings.filter(({ kind }) => kind === 'stray-byte').map(({ node }) => node));
  const texts = await Promise.all(
    [...nodes].flatMap((node) => [session.call('document.label', { node }), session.call('document.value', { node, limit: SAMPLE_BYTES })]),
  );
  const parts = texts.map((text) => /[!-~]{0,20}[^\0-\x7f].{0,200}/su.exec(text ?? '')?.[0]).filter(Boolean);
  return bytesReadAs(parts.join(' ').replace(/[ \t\r\n]+/g, ' '));
}
