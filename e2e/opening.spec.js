// The ways to open a document, and what happens when one will not open.

import { crc32 } from 'node:zlib';

import { catalog, dropFile, expect, expectAccessible, expectLoaded, openXML, packBlob, rows, test } from './support/index.js';
import { chooseFiles, firstPosition, pressAndExpect, row, scrollTo, selectedRow } from './support/tree.js';

const openAnother = (page) => page.getByRole('button', { name: 'Open a document' }).click();

test('opens a sample, pasted XML, a URL, a chosen file and a document of the site', async ({ page, host }) => {
  const documents = [{ name: 'shared', url: host.serve('shared.copse', packBlob('<published/>')), nodes: 2, bytes: 1500 }];
  await page.route('**/documents.json', (route) => route.fulfill({ json: { documents } }));
  await page.goto('./');
  await expect(page.getByRole('heading', { name: /stay on your computer/ })).toBeVisible();
  await page.getByRole('button', { name: 'Book catalog' }).click();
  await expect(row(page, '<magazine>')).toHaveCount(2);

  await openAnother(page);
  await page.getByRole('button', { name: 'Paste XML' }).click();
  await page.getByRole('textbox', { name: 'XML or JSON', exact: true }).fill('<pasted/>');
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await expect(rows(page)).toHaveText(['<pasted/>']);

  await openAnother(page);
  await page.getByLabel('URL of a document').fill(host.serve('far.xml', '<fetched/>'));
  await page.keyboard.press('Enter');
  await expect(rows(page)).toHaveText(['<fetched/>']);

  await openAnother(page);
  await expect(page.locator('input[type=file]')).toHaveCount(1);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByRole('button', { name: 'Choose files' }).click()]);
  await chooser.setFiles({ name: 'chosen.xml', mimeType: 'text/xml', buffer: Buffer.from('<chosen/>') });
  await expect(rows(page)).toHaveText(['<chosen/>']);

  await openAnother(page);
  await page.getByRole('button', { name: 'shared 2 nodes · 1.5 kB' }).click();
  await expect(rows(page)).toHaveText(['<published/>']);
  await expect(page.getByRole('dialog')).toHaveCount(0);
});

test('switches between several documents, each of which keeps its place', async ({ page }) => {
  await page.goto('./');
  await chooseFiles(page, { 'books.xml': catalog(500), 'other.xml': '<other><x/></other>' });
  await expectLoaded(page);
  await scrollTo(page, 0.5);
  await row(page, '"b250"').dblclick();
  await expect(row(page, '<title>Title 250')).toBeVisible();
  const position = await firstPosition(page);

  const switcher = page.getByRole('combobox', { name: 'Document' });
  await switcher.selectOption({ label: 'other.xml' });
  await expect(rows(page)).toHaveText(['<other>', '<x/>']);
  await expect(page).toHaveTitle(/other\.xml/);
  await switcher.selectOption({ label: 'books.xml' });
  await expect(row(page, '<title>Title 250')).toBeVisible();
  await expect(selectedRow(page)).toContainText('"b250"');
  expect(await firstPosition(page)).toBe(position);

  await page.getByRole('button', { name: 'Close this document' }).click();
  await expect(rows(page)).toHaveText(['<other>', '<x/>']);
  await page.getByRole('button', { name: 'Close this document' }).click();
  await expect(page.getByRole('button', { name: 'Choose files' })).toBeVisible();
});

test('lists recent documents with their space, reopens them and removes them', async ({ page }) => {
  await page.goto('./');
  await dropFile(page, 'kept.xml', '<kept/>');
  await expectLoaded(page);
  await page.goto('./');
  await expect(page.getByRole('heading', { name: /^Recent .*B in this browser/ })).toBeVisible();
  await page.getByRole('button', { name: /^kept.xml 2 nodes/ }).click();
  await expect(rows(page)).toHaveText(['<kept/>']);

  await openAnother(page);
  await page.getByRole('dialog').getByRole('button', { name: 'Remove kept.xml' }).click();
  await expect(page.getByRole('button', { name: 'kept.xml' })).toHaveCount(0);
  await page.reload();
  await expect(page.getByRole('button', { name: 'Book catalog' })).toBeVisible();
  await expect(page.getByRole('button', { name: 'kept.xml' })).toHaveCount(0);
});

test('says where a file is bad, and leaves the open document open', async ({ page }) => {
  await openXML(page, '<good/>');
  const entities = Array.from({ length: 12 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join('');
  await dropFile(page, 'bad.xml', `<!DOCTYPE r [<!ENTITY e0 "ha">${entities}]>\n<r>\n  &e12;</r>`);
  await expect(page.getByRole('alert')).toContainText(/bad\.xml.*line 3, column \d+/i);
  await expectLoaded(page);
  await expect(rows(page)).toHaveText(['<good/>']);
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

/** Returns a zip that holds texts uncompressed, under ASCII names. */
function zip(members) {
  const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
  const version = Buffer.from([10, 0]);
  let [files, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [name, text] of Object.entries(members)) {
    const header = Buffer.concat([version, words(0, 0, crc32(text), text.length, text.length, name.length)]);
    const place = Buffer.concat([Buffer.alloc(10), words(files.length)]);
    directory = Buffer.concat([directory, words(0x02014b50), version, header, place, Buffer.from(name)]);
    files = Buffer.concat([files, words(0x04034b50), header, Buffer.from(name + text)]);
  }
  const counts = Object.keys(members).length * 0x10001;
  return Buffer.concat([files, directory, words(0x06054b50, 0, counts, directory.length, files.length), Buffer.alloc(2)]);
}

test('offers a choice among the XML files of a zip', async ({ page }) => {
  const files = { 'both.zip': zip({ 'small.xml': '<small/>', 'large.xml': catalog(20) }) };
  await page.goto('./');
  await chooseFiles(page, files);
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([/^large.xml/, 'small.xml 8 B']);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  await expect(page.getByRole('alert')).toHaveCount(0);

  await chooseFiles(page, files);
  await page.getByRole('button', { name: 'small.xml' }).click();
  await expect(rows(page)).toHaveText(['<small/>']);
});

test('lists warnings by kind, with their places, and jumps to one', async ({ page }) => {
  await openXML(page, `<r>\n<deep><a>x & y</a></deep>\n<b>1 < 2</b>\n${'<c>&</c>\n'.repeat(500)}</r>`);
  await page.getByRole('button', { name: '502 warnings' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('heading', { level: 3 })).toHaveText([/ampersand first \d+ of 501$/, / 1$/]);
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'line 2, column 12' }).click();
  await page.getByRole('tab', { name: 'Tree' }).click();
  await expect(selectedRow(page)).toHaveText('<a>x & y</a>');
});

/** Serves a document of which only the first half comes, until the returned `finish` is called. */
function serveInHalves(host, xml) {
  const halves = { url: host.serve('slow.xml', xml), finish: () => {} };
  host.respond = (request, response, file) => {
    let sent = Math.floor(file.length / 2);
    response.writeHead(200, { 'Content-Length': file.length }).write(file.subarray(0, sent));
    // A byte now and then keeps the download from counting as stalled.
    const trickle = setInterval(() => response.write(file.subarray(sent, ++sent)), 500);
    response.on('close', () => clearInterval(trickle));
    halves.finish = () => {
      clearInterval(trickle);
      response.end(file.subarray(sent));
    };
  };
  return halves;
}

test('keeps the place in a preview when the whole document arrives', async ({ page, host }) => {
  const halves = serveInHalves(host, catalog(60_000));
  await page.goto(`./?url=${halves.url}`);
  await row(page, '"b3"').dblclick();
  await pressAndExpect(page, 'ArrowDown', 'Title 3');
  await page.mouse.wheel(0, 48);
  await expect(rows(page).first()).toContainText('"b1"');
  await expect(page.getByRole('tree')).toHaveAttribute('aria-busy', 'true');
  await expect(page.getByText(/^Preview of the first/)).toBeVisible();

  halves.finish();
  await expectLoaded(page);
  await expect(rows(page).first()).toHaveAttribute('aria-setsize', '60000');
  await expect(rows(page).first()).toContainText('"b1"');
  await expect(selectedRow(page)).toContainText('Title 3');
});

test('shows progress, and on Cancel goes back to the open document', async ({ page, host }) => {
  await openXML(page, '<before/>');
  await openAnother(page);
  await page.getByLabel('URL of a document').fill(serveInHalves(host, catalog(60_000)).url);
  await page.keyboard.press('Enter');
  await expect(rows(page).first()).toHaveText('<catalog>');
  await expect(page.getByRole('progressbar', { name: 'Opening slow.xml' })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(rows(page)).toHaveText(['<before/>']);
  await expectLoaded(page);
  await expect(page.getByRole('combobox', { name: 'Document' }).getByRole('option')).toHaveCount(1);
  await expect(page.getByRole('alert')).toHaveCount(0);
});
