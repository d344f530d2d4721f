import { createHash } from 'node:crypto';

import { catalog, copse, expect, expectAccessible, expectLoaded, openXML, packBlob, rows, test } from './support/index.js';
import { downloaded, inspector, openAt } from './support/inspector.js';

const LIBRARY = `<library xmlns:dc="urn:dc">
  <book id="b1"><dc:title>First</dc:title></book>
  <book id="b2" lang="fr"><dc:title>&lt;img src=x&gt; &amp; co</dc:title><year>1999</year></book>
</library>`;
// Nodes of LIBRARY.
const SECOND_BOOK = 7;
const SECOND_TITLE = 10;

const fact = (page, term) => inspector(page).locator(`dt:text-is("${term}") + dd`);
const value = (page) => inspector(page).getByRole('group', { name: 'Value' });
const attributes = (page) => inspector(page).locator('.inspector-attributes > div');
const press = (page, name) => inspector(page).getByRole('button', { name, exact: true }).click();

/** Notes the method of every request to a worker in window.methods. */
function recordMethods() {
  window.methods = [];
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message.method) window.methods.push(message.method);
    return postMessage.call(this, message, ...rest);
  };
}

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('describes the selected node, and takes it out', async ({ page }) => {
  await openXML(page, LIBRARY, 'library.xml');
  await rows(page).filter({ hasText: 'b2' }).click();
  await expect(inspector(page).locator('code')).toHaveText('/library/book[2]');
  for (const [term, count] of Object.entries({ Node: SECOND_BOOK, Depth: 2, Children: 2, Descendants: 6 })) {
    await expect(fact(page, term)).toHaveText(String(count));
  }
  await expect(attributes(page)).toHaveText(['idb2', 'langfr']);
  await expect(inspector(page).getByRole('group', { name: 'Content' })).toContainText('<year>1999</year>');
  await expectAccessible(page);

  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  const xml = '<book xmlns:dc="urn:dc" id="b2" lang="fr"><dc:title>&lt;img src=x&gt; &amp; co</dc:title><year>1999</year></book>';
  await press(page, 'Copy path');
  await expect.poll(clipboard).toBe('/library/book[2]');
  await page.keyboard.press('Alt+x');
  await expect.poll(clipboard).toContain(xml);
  const subtree = await downloaded(page, () => press(page, 'Download XML'));
  expect(subtree.name).toBe(`library-node-${SECOND_BOOK}.xml`);
  expect(String(subtree.bytes).trim()).toBe(xml);

  const blob = await downloaded(page, () => press(page, 'Save document as a blob'));
  expect(blob.name).toBe('library.copse');
  expect(String(copse(['unpack', '-'], blob.bytes))).toContain(LIBRARY);

  await press(page, 'lang');
  await expect(inspector(page).locator('code')).toHaveText('/library/book[2]/@lang');
  await press(page, 'Copy value');
  await expect.poll(clipboard).toBe('fr');
});

test('shows markup as text, and offers it for selection when the clipboard is refused', async ({ page, host }) => {
  await page.addInitScript(() => (navigator.clipboard.write = () => Promise.reject(new Error('Refused.'))));
  await openAt(page, host.serve('library.copse', packBlob(LIBRARY)), SECOND_TITLE);
  await expect(value(page)).toHaveText('<img src=x> & co');
  await press(page, 'Copy value');
  await expect(page.getByRole('dialog').getByRole('textbox')).toHaveValue('<img src=x> & co');
  await expectAccessible(page);
});

test('pages through a huge remote value, and downloads what is too large to copy', async ({ page, host }) => {
  const noise = (i) => createHash('sha256').update(String(i)).digest('hex');
  const text = `${Array.from({ length: 80_000 }, (_, i) => `${noise(i)}é→𝄞`).join('')}END`;
  const blob = packBlob(`<r>${text}</r>`);
  await openAt(page, host.serve('huge.copse', blob), 1);
  await expect(value(page)).toContainText(noise(0));
  const first = await value(page).textContent();
  await press(page, 'Next page');
  await expect(value(page)).not.toContainText(noise(0));
  expect(text.startsWith(first + (await value(page).textContent()))).toBe(true);
  await inspector(page).getByRole('spinbutton', { name: 'Page' }).fill('99999');
  await page.keyboard.press('Enter');
  await expect(value(page)).toContainText(/END$/);
  expect(host.requests.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(blob.length / 4);
  await expectAccessible(page);

  await press(page, 'Copy value');
  const file = await downloaded(page, () => page.getByRole('button', { name: 'Download instead' }).click());
  expect(file.bytes.equals(Buffer.from(text))).toBe(true);
});

test('lists 100,000 attributes', async ({ page, host }) => {
  const all = Array.from({ length: 100_000 }, (_, i) => `a${i}="v${i}"`).join(' ');
  await openAt(page, host.serve('wide.copse', packBlob(`<r ${all}/>`)), 1);
  await inspector(page).getByRole('spinbutton', { name: 'Page' }).fill('1000');
  await page.keyboard.press('Enter');
  await expect(attributes(page).last()).toHaveText('a99999v99999');
  await expect(attributes(page)).toHaveCount(100);
});

test('lets the rows go first, and asks nothing while a key is held', async ({ page, host }) => {
  await page.addInitScript(recordMethods);
  await page.goto(`./?url=${host.serve('catalog.copse', packBlob(catalog(200)))}&node=1`);
  await expectLoaded(page);
  await expect(fact(page, 'Children')).toHaveText('200');
  const methods = await page.evaluate(() => window.methods.splice(0));
  expect(methods.indexOf('inspect')).toBeGreaterThan(methods.indexOf('rows'));

  // With the clock stopped, the repeats are 30 ms apart however busy the machine is.
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  await page.getByRole('tree').focus();
  for (let i = 0; i < 20; i++) {
    await page.keyboard.down('ArrowDown');
    await page.clock.runFor(30);
  }
  await page.keyboard.up('ArrowDown');
  expect(await page.evaluate(() => window.methods)).not.toContain('inspect');
  await page.clock.resume();
  await expect(inspector(page).locator('code')).toHaveText('/catalog/book[20]');
});

test('a download can be cancelled, and the tree works meanwhile', async ({ page, host }) => {
  await openAt(page, host.serve('catalog.copse', packBlob(catalog(30_000))), 1);
  host.respond = () => {};
  await press(page, 'Download XML');
  await expect(page.getByRole('progressbar', { name: 'Saving catalog-node-1.xml' })).toBeVisible();
  await page.getByRole('tree').press('ArrowDown');
  await expect(inspector(page).locator('code')).toHaveText('/catalog/book[1]');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('says so when what it saves is still not XML', async ({ page }) => {
  await openXML(page, '<a/><b/>', 'two.xml');
  await downloaded(page, () => inspector(page).getByRole('button', { name: 'Download XML' }).click());
  await expect(page.getByRole('alert')).toContainText(/two.xml was saved, with a warning.*not well-formed/);
});
