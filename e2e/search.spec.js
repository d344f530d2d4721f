import { createHash } from 'node:crypto';

import { correctly, linger } from './support/host.js';
import { catalog, dropFile, expect, expectAccessible, expectLoaded, openXML, packBlob, test, zip } from './support/index.js';

const SHOP = `<shop xmlns="urn:shop">
  <shelf name="Moss and ferns">
    <item sku="a1"><title>Moss garden</title><price>4</price></item>
    <item sku="a2"><title>😀 ΒΊΟΣ of a moss</title><price>6.5</price></item>
  </shelf>
  <shelf name="Tools">
    <item sku="b1"><title>&lt;img src=x&gt; MOSS rake, see /usr/share</title><price>20</price></item>
    <moss/>
  </shelf>
</shop>`;

/** The parts of the page that these tests use. */
function parts(page) {
  const panel = page.getByRole('region', { name: 'Search results' });
  const box = page.getByRole('searchbox');
  return {
    panel,
    box,
    status: panel.locator('.search-status'),
    hits: panel.getByRole('option'),
    selectedRow: page.getByRole('treeitem', { selected: true }),
    treeMarks: page.getByRole('tree').locator('mark'),
    button: (name) => page.getByRole('button', { name, exact: true }),
    async search(text) {
      await box.fill(text);
      await box.press('Enter');
    },
  };
}

test('text is found in names, attributes and text, marked, and stepped through by keyboard', async ({ page }) => {
  const { panel, box, status, hits, selectedRow, treeMarks } = parts(page);
  await openXML(page, SHOP);
  await expect(box).toBeVisible();
  await page.keyboard.press('/');
  await page.keyboard.type('moss');
  await page.keyboard.press('Enter');

  await expect(status).toHaveText('1 of 5 hits');
  await expect(hits).toContainText(['/shop/shelf[1]/@name', 'Moss garden', 'ΒΊΟΣ of a moss', '<img src=x> MOSS rake', '<moss/>']);
  await expect(hits.nth(3).locator('mark')).toHaveText('MOSS');
  await expect(treeMarks.first()).toHaveText('Moss');
  await expect(box).toBeFocused();
  await expectAccessible(page);

  for (const [key, place, row] of [
    ['Enter', 2, 'Moss garden'],
    ['F3', 3, 'ΒΊΟΣ'],
    ['Shift+Enter', 2, 'Moss garden'],
    ['Shift+F3', 1, 'ferns'],
    ['Shift+F3', 5, '<moss'],
  ]) {
    await page.keyboard.press(key);
    await expect(status).toHaveText(`${place} of 5 hits`);
    await expect(selectedRow).toContainText(row);
  }

  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('ArrowUp');
  await expect(selectedRow).toContainText('MOSS rake');
  await page.keyboard.press('Escape');
  await expect(panel).toBeHidden();
  await expect(treeMarks).toHaveCount(0);
  await expect(page.getByRole('tree')).toBeFocused();
});

test('the options narrow a search', async ({ page }) => {
  const { panel, status, hits, treeMarks, button, search } = parts(page);
  await openXML(page, SHOP);
  await search('βίος');
  await expect(hits.locator('mark')).toHaveText(['ΒΊΟΣ']);
  await button('Match case').click();
  await expect(status).toHaveText('No hits');
  await button('Match case').click();

  await button('Regular expression').click();
  await search('\\p{Greek}+ of|gar.en$');
  await expect(hits.locator('mark')).toHaveText(['garden', 'ΒΊΟΣ of']);
  await expect(treeMarks.first()).toHaveText('garden');
  await search('mo(ss');
  await expect(panel.getByRole('alert')).toContainText('missing closing )');

  await search('moss');
  await panel.getByLabel('Text').uncheck();
  await expect(status).toHaveText('1 of 2 hits');
  await panel.getByLabel('Attribute values').uncheck();
  await expect(hits).toContainText(['<moss/>']);
  await expect(panel.getByLabel('Names')).toBeDisabled();
});

test('"in this subtree" keeps to the node that the user selected, wherever the hits lead', async ({ page }) => {
  const { panel, status, hits, button, search } = parts(page);
  await openXML(page, SHOP);
  await page.getByRole('treeitem').getByText('Tools').click();
  await button('In this subtree').click();
  await search('moss');
  await expect(status).toHaveText('1 of 2 hits');
  await expect(panel).toContainText('Within /shop/shelf[2]');
  await search('.//price');
  await expect(hits).toContainText(['<price>20</price>']);
  await expect(status).toHaveText('1 of 1 hit');
});

test('XPath gives nodes, values and errors that point at the fault', async ({ page }) => {
  const { panel, box, status, hits, selectedRow, button, search } = parts(page);
  await openXML(page, SHOP);
  await search('//item[price > 5]/title');
  await expect(button('XPath')).toHaveAttribute('aria-pressed', 'true');
  await expect(hits).toContainText(['/shop/shelf[1]/item[2]/title', '/shop/shelf[2]/item/title']);
  await hits.last().click();
  await expect(selectedRow).toContainText('MOSS rake');

  await search('sum(//price)');
  await expect(panel.getByLabel('Value', { exact: true })).toHaveText('30.5');

  await search("//item[title = '😀' and]");
  await expect(panel.getByRole('alert')).toHaveText('Column 23: expected a path, a string, a number or a function, but found "]"');
  await expect(panel.locator('mark')).toHaveText(']');
  expect(await box.evaluate((input) => input.value.slice(input.selectionStart))).toBe(']');
  await expectAccessible(page);

  await search('/usr/share');
  await button('Search for it as text').click();
  await expect(status).toHaveText('1 of 1 hit');

  await search('shop/shelf');
  await expect(status).toHaveText('No hits');
  await button('XPath').click();
  await expect(status).toHaveText('1 of 2 hits');
});

test('a million hits make a few rows, and the last can be reached', async ({ page }) => {
  const { panel, status, hits, selectedRow, search } = parts(page);
  await openXML(page, packBlob(`<r>${'<row/>'.repeat(999_999)}<row last="yes"/></r>`), 'rows.copse');
  await search('row');
  await expect(status).toHaveText('1 of 1,000,000 hits');
  await panel.getByRole('listbox').press('End');
  await expect(hits.last()).toContainText('/r/row[1000000]');
  await expect(selectedRow).toContainText('yes');
  expect(await hits.count()).toBeLessThan(30);
});

test.describe('on a remote blob', () => {
  // Noise makes the blob larger than the engine reads ahead.
  const noise = (i) => createHash('shake128', { outputLength: 5000 }).update(String(i)).digest('base64');
  const book = (_, i) => `<book><title>Title ${i}</title><cover>${noise(i)}</cover></book>`;
  let blob;
  test.beforeAll(() => (blob = packBlob(`<catalog>${Array.from({ length: 3000 }, book).join('')}</catalog>`)));
  test.beforeEach(async ({ page, host }) => {
    await page.goto(`./?url=${encodeURIComponent(host.serve('catalog.copse', blob))}`);
    await expectLoaded(page);
  });

  /** Makes the host treat one late block of values differently. */
  function nearTheEnd(host, respond) {
    host.respond = (request, response, file) => {
      const [start, end] = request.headers.range.match(/\d+/g).map(Number);
      const late = start <= file.length * 0.95 && end >= file.length * 0.95;
      return (late ? respond : correctly)(request, response, file);
    };
  }

  test('a plain path reads little', async ({ page, host }) => {
    const { selectedRow, search } = parts(page);
    const before = host.requests.length;
    await search('/catalog/book[2544]/title');
    await expect(selectedRow).toContainText('Title 2543');
    expect(host.requests.slice(before).reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(blob.length / 3);
  });

  test('hits stream in while the tree answers, and Cancel keeps them', async ({ page, host }) => {
    const { panel, status, hits, selectedRow, button, search } = parts(page);
    nearTheEnd(host, () => {});
    await search('Title 1');
    await expect(status).toHaveText(/^1 of [\d,]+ hits so far$/);
    await expect(panel.getByRole('progressbar')).toBeVisible();
    await button('Next hit').click();
    await expect(selectedRow).toContainText('Title 10');

    await panel.getByRole('button', { name: 'Cancel' }).click();
    await expect(status).toHaveText(/^2 of [\d,]+ hits, stopped early$/);
    await expect(hits.first()).toContainText('Title 1');

    host.respond = correctly;
    await search('Title 1');
    await expect(status).toHaveText('1 of 1,111 hits');
  });

  test('a failed download is reported, and can be retried', async ({ page, host }) => {
    const { panel, status, search } = parts(page);
    nearTheEnd(host, (_, response) => response.writeHead(503).end());
    await search('Title 299');
    await expect(panel.getByRole('alert')).toContainText('503', { timeout: 20_000 });
    host.respond = correctly;
    await panel.getByRole('button', { name: 'Retry' }).click();
    await expect(status).toHaveText('1 of 11 hits');
  });
});

test('a search of a preview runs again when the whole document is in', async ({ page, host }) => {
  const { panel, status, search } = parts(page);
  const url = host.serve('catalog.xml', catalog(20_000).replace('</catalog>', ''));
  let finish;
  host.respond = (_, response, file) => (finish = linger(response, file));
  await page.goto(`./?url=${encodeURIComponent(url)}`);
  await search('Title 19999');
  await expect(status).toHaveText('No hits');
  await expect(panel).toContainText('Only the start of the document');
  finish(Buffer.from('</catalog>'));
  await expect(status).toHaveText('1 of 1 hit');
});

test('a search begun while a zip loads goes on in the whole document', async ({ page }) => {
  const { status, search } = parts(page);
  // The packer's result is held back, so that the preview stays.
  await page.addInitScript(() => {
    const { set } = Object.getOwnPropertyDescriptor(Worker.prototype, 'onmessage');
    const held = Promise.withResolvers();
    window.finishPacking = held.resolve;
    Object.defineProperty(Worker.prototype, 'onmessage', {
      set(listen) {
        set.call(this, (event) => (event.data.value?.member ? held.promise.then(() => listen(event)) : listen(event)));
      },
    });
  });
  await page.goto('./');
  await dropFile(page, 'books.zip', zip({ 'books.xml': Buffer.from(catalog(20_000)) }));
  await search('Title 19999');
  await expect(status).toHaveText('No hits');
  await page.evaluate(() => window.finishPacking());
  await expect(status).toHaveText('1 of 1 hit');
});

test('results close with their document, and fit a dark phone', async ({ page }) => {
  const { panel, status, hits, treeMarks, search } = parts(page);
  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await openXML(page, SHOP);
  await search('moss');
  await expect(status).toHaveText('1 of 5 hits');
  await expect(hits.first()).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await expectAccessible(page);

  await dropFile(page, 'other.xml', '<other>moss</other>');
  await expect(panel).toBeHidden();
  await expect(treeMarks).toHaveCount(0);
});

test('accents are ignored until the user says otherwise, and marks cover the text as it is written', async ({ page }) => {
  const { status, hits, treeMarks, button, search } = parts(page);
  await openXML(page, '<r><a>Caf\u00e9</a><a>un cafe\u0301 noir</a><a>cafe</a></r>');
  await search('cafe');
  await expect(hits.locator('mark')).toHaveText(['Caf\u00e9', 'cafe\u0301', 'cafe']);
  await expect(treeMarks).toHaveText(['Caf\u00e9', 'cafe\u0301', 'cafe']);
  await button('Match accents').click();
  await expect(status).toHaveText('1 of 1 hit');
  await search('café');
  await expect(treeMarks).toHaveText(['Caf\u00e9', 'cafe\u0301']);
});

test('markup from a row, and a phrase across tags, are found and marked', async ({ page }) => {
  const { status, treeMarks, search } = parts(page);
  await openXML(page, '<r><q name="x">so that</q><p name="doom">She knew that <b>Mr. Wickham</b> lied</p></r>');
  await search('that mr. wickham');
  await expect(status).toHaveText('1 of 1 hit');
  await expect(treeMarks).toHaveText(['that', 'Mr. Wickham']);
  await search('name="doom"');
  await expect(treeMarks).toHaveText(['name', 'doom']);
});

test('the box completes names, and offers XPath for words that look like it', async ({ page }) => {
  const { box, status } = parts(page);
  const suggestions = page.getByRole('listbox', { name: 'Suggestions' }).getByRole('option');
  let release;
  const typed = new Promise((resolve) => (release = resolve));
  await page.route('**/search/index.js', (route) => typed.then(() => route.continue())); // The user may be quicker than the module.
  await openXML(page, SHOP);
  await box.fill('//sh');
  release();
  await expect(suggestions).toHaveText(['shelf', 'shop']);
  await box.press('ArrowDown');
  await expectAccessible(page);
  await box.press('Enter');
  await box.pressSequentially('/@');
  await suggestions.getByText('name').click();
  await expect(box).toHaveValue('//shelf/@name');
  await box.press('Enter');
  await expect(status).toHaveText('1 of 2 hits');

  await box.fill('item[price>6]');
  await expect(suggestions).toContainText(['//item[price>6]']);
  await box.press('Escape');
  await expect(page.getByRole('combobox', { name: 'Query' })).toHaveAttribute('aria-expanded', 'false');
  await expect(status).toBeVisible();
  await box.fill('item[price>7]');
  await suggestions.click();
  await expect(box).toHaveValue('//item[price>7]');
  await expect(status).toHaveText('1 of 1 hit');
});

test('a query that finds nothing says why, and a sequence of values is listed', async ({ page }) => {
  const { panel, status, button, search } = parts(page);
  await openXML(page, SHOP);
  await search('//Item/string(title)');
  await expect(status).toHaveText('0 values');
  await expect(panel).toContainText('The document has no Item, but it has item.');
  await button('Try //item/string(title)').click();
  await expect(status).toHaveText('3 values');
  await expect(panel.getByRole('listbox', { name: 'Values' }).getByRole('option')).toContainText(['Moss garden', 'ΒΊΟΣ', '<img src=x>']);
  await expectAccessible(page);
  await search('max(//price)');
  await expect(panel.getByLabel('Value', { exact: true })).toHaveText('20');
});
