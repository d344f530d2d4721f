// The packing workers, called directly and compared with the command line.

import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';

import { catalog, copse, expect, packBlob, test, zip } from './support/index.js';

/** @import { Page } from '@playwright/test' */

const XML = Buffer.from(catalog(12_000)); // larger than a preview, and several blocks

/** @param {Buffer} bytes */
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

/**
 * Packs content in the page, and returns all that came of it.
 * @param {Page} page
 * @param {Buffer} content
 * @param {{sink?: 'file' | 'locked', stream?: boolean, member?: string, abort?: boolean}} [how]
 */
async function pack(page, content, how = {}) {
  const outcome = await page.evaluate(
    async ([base64, how]) => {
      const { packFile } = await import('./pack/index.js');
      const input = new Blob([Uint8Array.fromBase64(base64)]);
      const root = await navigator.storage.getDirectory();
      const file = how.sink ? await root.getFileHandle(crypto.randomUUID(), { create: true }) : null;
      const lock = how.sink === 'locked' ? await file.createWritable() : undefined;
      const controller = new AbortController();
      const seen = { previews: [], members: [] };
      try {
        const { blob, member } = await packFile(how.stream ? { stream: input.stream(), size: 0 } : input, file && [file.name], {
          signal: controller.signal,
          onPreview: (bytes) => (how.abort ? controller.abort() : seen.previews.push(bytes.toBase64())),
          chooseMember: async (members) => ((seen.members = members), how.member),
        });
        const bytes = await (blob ?? (await file.getFile())).bytes();
        return { ...seen, member, blob: bytes.toBase64() };
      } catch ({ name, message, line, code }) {
        return { ...seen, error: { name, message, line, code } };
      } finally {
        await lock?.abort();
      }
    },
    [content.toString('base64'), how],
  );
  const decode = (base64 = '') => Buffer.from(base64, 'base64');
  return { ...outcome, blob: decode(outcome.blob), previews: outcome.previews.map(decode) };
}

test.beforeEach(({ page }) => page.goto('./'));

test('the page writes the same bytes as the command line', async ({ page }) => {
  const want = digest(packBlob(XML));
  for (const how of [{ sink: 'file' }, { stream: true }]) {
    const { blob, error } = await pack(page, XML, how);
    expect(error).toBeUndefined();
    expect(digest(blob), JSON.stringify(how)).toBe(want);
  }
});

test('more cores give the same bytes', async ({ page }) => {
  await page.evaluate(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 16 }));
  await pack(page, Buffer.from('<a/>')); // uses up any workers that were started before
  expect(digest((await pack(page, XML)).blob)).toBe(digest(packBlob(XML)));
});

test('a preview is the start of the document, with no warning', async ({ page }) => {
  const { previews } = await pack(page, XML);
  expect(previews).toHaveLength(1);
  const lines = copse(['dump', '-'], previews[0]).toString().trimEnd().split('\n');
  const all = copse(['dump', '-'], XML).toString().split('\n');
  expect(lines.length).toBeGreaterThan(all.length / 3);
  expect(lines.slice(0, -1).join('\n') === all.slice(0, lines.length - 1).join('\n')).toBe(true);
  expect(previews[0].subarray(-100).includes('warn')).toBe(false); // the section table

  expect((await pack(page, Buffer.from('<small/>'))).previews).toEqual([]);
});

test('gzip opens whole, in several members or cut off, as on the command line', async ({ page }) => {
  const whole = gzipSync(XML);
  const members = Buffer.concat([gzipSync(XML.subarray(0, -1000)), gzipSync(XML.subarray(-1000))]);
  for (const [name, content] of Object.entries({ whole, members, cut: whole.subarray(0, -5000) })) {
    const { blob, previews } = await pack(page, content, { sink: 'file' });
    expect(digest(blob), name).toBe(digest(packBlob(content)));
    expect(previews, name).toHaveLength(1);
  }
});

test('a zip offers its XML members', async ({ page }) => {
  const other = Buffer.from(catalog(9000, 'other'));
  const { blob, member, members } = await pack(page, zip({ 'other.xml': other, 'books.xml': XML }), { member: 'other.xml' });
  expect(members).toEqual([
    { name: 'books.xml', size: XML.length },
    { name: 'other.xml', size: other.length },
  ]);
  expect(member).toBe('other.xml');
  expect(digest(blob)).toBe(digest(packBlob(other)));
});

test('each failure can be told from the others', async ({ page }) => {
  expect((await pack(page, Buffer.from('%PDF-1.7\n'))).error.message).toContain('PDF');
  expect((await pack(page, XML, { sink: 'locked' })).error.code).toBe('storage');
  expect((await pack(page, XML, { abort: true })).error.name).toBe('AbortError');

  const entities = Array.from({ length: 12 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join('');
  const { error } = await pack(page, Buffer.from(`<!DOCTYPE a [<!ENTITY e0 "ha">${entities}]>\n<a>&e12;</a>`));
  expect(error).toMatchObject({ line: 2, message: expect.stringMatching(/entit/i) });
});
