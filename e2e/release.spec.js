// What the releases have promised to links and to other pages: each parameter of the address, and all of
// copse.js. Add to these tests freely, but a change to what one expects breaks someone's link or program.

import { gzipSync } from 'node:zlib';

import { expect, packBlob, rowWith, test } from './support/index.js';
import { selectedRow } from './support/tree.js';

const XML = '<!DOCTYPE shop><?style plain?><shop><item id="1">Tea</item><!--note--><item id="2">thé <b>tea</b></item></shop>';

const visit = (page, params) => page.goto(`./?${new URLSearchParams(params)}`);

const explanation = (page) => page.getByRole('region', { name: 'Explanation' });

/** Goes to an address as Back and Forward do, which spares loading the page again. */
function navigate(page, params) {
  return page.evaluate((query) => {
    history.pushState(null, '', query);
    dispatchEvent(new PopStateEvent('popstate'));
  }, `?${new URLSearchParams(params)}`);
}

test('url, node, view and embed', async ({ page, host }) => {
  const url = host.serve('shop.copse', packBlob(XML));
  await visit(page, { url, node: '/shop/item[2]/b' });
  await expect(selectedRow(page)).toContainText('<b>');
  await navigate(page, { url, node: 7 });
  await expect(selectedRow(page)).toContainText('note');

  for (const name of ['Clusters', 'Overview', 'Statistics', 'Tree']) {
    await navigate(page, { url, view: name.toLowerCase() });
    await expect(page.getByRole('tabpanel', { name })).toBeVisible();
    // With no tree or preset, the lesson is about the open document.
    if (name === 'Clusters') await expect(page.locator('[data-node]')).toHaveCount(13);
  }

  await navigate(page, { url: host.serve('other.xml.gz', gzipSync('<other/>')) });
  await expect(rowWith(page, '<other')).toBeVisible();

  await page.goto('./?embed&url=samples/catalog.xml');
  await expect(rowWith(page, '<catalog')).toBeVisible();
  await expect(page.getByRole('tab')).toHaveCount(0);
  await expect(page.getByRole('region', { name: 'Inspector' })).toHaveCount(0);
});

test('table, the Source view, file, nodes, lesson and present', async ({ page, host }) => {
  const url = host.serve('shop.copse', packBlob(XML));
  const table = JSON.stringify({
    rows: { kind: 'children', node: 3, title: 'item' },
    filters: [{ expr: '@id', test: 'range', min: '1', max: '3', maxOpen: true }],
    sort: [{ expr: '@id', descending: true }],
    columns: [{ expr: '@id', name: 'Number', shown: true }],
    hideOthers: true,
  });
  await visit(page, { url, view: 'table', table });
  await expect(page.getByRole('columnheader')).toHaveText(['Row', 'Number']);
  await expect(page.getByRole('gridcell')).toHaveText(['2', '1']);
  await navigate(page, { url, view: 'source' });
  await expect(page.getByRole('tabpanel', { name: 'Source' })).toContainText('<item id="1">Tea</item>');

  await page.goto('./?node=7#file=shop.xml&nodes=13');
  await expect(page.getByRole('dialog', { name: 'Open shop.xml' })).toBeVisible();
  await page.locator('input[type=file]').setInputFiles({ name: 'shop.xml', mimeType: 'text/xml', buffer: Buffer.from(XML) });
  await expect(selectedRow(page)).toContainText('note');

  await page.goto('./?lesson=2&present');
  await page.getByRole('button', { name: 'Next slide', exact: true }).click();
  await expect(page).toHaveURL(/lesson=3&/);
});

test('tree, preset, seed, m and step', async ({ page }) => {
  const tree = page.getByRole('textbox', { name: 'Type a tree' });
  await visit(page, { view: 'clusters' });
  await expect(tree).toHaveValue(/^catalog\(book\(year\(1600\)/);
  await expect(explanation(page)).toContainText('The tree is cut into 9 clusters');

  await navigate(page, { view: 'clusters', preset: 'catalog', step: 7 });
  await expect(explanation(page)).toContainText('at least m = 3, so “book” becomes a port');
  await navigate(page, { view: 'clusters', preset: 'catalog', m: 1 });
  await expect(explanation(page)).toContainText('The tree is cut into 25 clusters');

  const trees = [
    [{ preset: 'example' }, 'a(b(a(b, c), b(c), a, c), a(c(b(a, c), b), a(c(a, b), a)), c(a(c), b, b(a)))'],
    [{ preset: 'path' }, 'a(a(a(a(a(a(a(a)))))))'],
    [{ preset: 'star' }, `r(${'a, '.repeat(13)}a)`],
    [{ preset: 'binary' }, 'a(a(a(a(b, b), a(b, b)), a(a(b, b), a(b, b))), a(a(a(b, b), a(b, b)), a(a(b, b), a(b, b))))'],
    [{ preset: 'random' }, 'b(c(c), c(a(b, c, c), c(c), c, a(b)), b(c(b, c), c(c(c(a)), b, c(b)), a(a(a), c)))'],
    [{ preset: 'random', seed: 5 }, 'b(b(c, c(c), c(c), a(a(a))), c(a(c), a, b, a(b)), b(c(a), b(c, c), b(c, a(a), b)))'],
    [{ tree: 'x(y, z)' }, 'x(y, z)'],
  ];
  for (const [params, text] of trees) {
    await navigate(page, { view: 'clusters', ...params });
    await expect(tree).toHaveValue(text);
    await expect(page.locator('[data-node]')).toHaveCount(text.match(/\w/g).length);
  }
});

test('panel, coding, k, op, u, v, i and a', async ({ page }) => {
  // Its nodes are numbered from 0, as written, and its labels a, b, c and d likewise.
  const lesson = { view: 'clusters', tree: 'a(b, c(d, b(c), d), b)' };
  await visit(page, { ...lesson, panel: 'encoding' });
  await expect(page.getByRole('group', { name: 'Dictionary' })).toBeVisible();
  await expect(page.getByRole('combobox', { name: 'Coding' })).toHaveValue('plain');
  await expect(page.getByLabel('Context length k')).toHaveValue('1');
  await navigate(page, { ...lesson, panel: 'encoding', coding: 'context', k: 2 });
  await expect(page.getByRole('combobox', { name: 'Coding' })).toHaveValue('context');
  await expect(page.getByLabel('Context length k')).toHaveValue('2');

  const answers = [
    [{ v: 5 }, '“b” (node 4)'],
    [{ op: 'parent', v: 4 }, '“c” (node 2)'],
    [{ op: 'firstchild', v: 2 }, '“d” (node 3)'],
    [{ op: 'nextsibling', v: 2 }, '“b” (node 7)'],
    [{ op: 'child', v: 2, i: 2 }, '“d” (node 6)'],
    [{ op: 'lca', u: 3, v: 5 }, '“c” (node 2)'],
    [{ op: 'depth', v: 5 }, 'their sum, 3'],
    [{ op: 'level_ancestor', v: 5, i: 3 }, '“a” (node 0)'],
    [{ op: 'childselect', v: 2, i: 0, a: 1 }, '“b” (node 4)'],
  ];
  for (const [query, answer] of answers) {
    await navigate(page, { ...lesson, panel: 'queries', ...query });
    await expect(explanation(page)).toContainText(` is ${answer}.`);
  }
  await navigate(page, { ...lesson, panel: 'queries', step: 0 });
  await expect(explanation(page)).toContainText('Step 0 of');
  await navigate(page, { ...lesson, panel: 'steps' });
  await expect(explanation(page)).toContainText('The tree is cut into');
});

/** Runs in the page. Uses all of copse.js, and returns what it gave. */
async function useModule({ xml, url, missing }) {
  const { open } = await import('./copse.js');
  const failure = (promise) => promise.then(() => 'none', ({ name, retryable }) => (name === 'EngineError' ? { name, retryable } : name));
  const sizeOf = async (source) => {
    const other = await open(source);
    other.close();
    return other.size;
  };

  const reports = [];
  const doc = await open(new Blob([xml]), { onProgress: (progress) => reports.push(progress) });
  const describe = (node) => Promise.all([doc.parent(node), doc.label(node), doc.value(node)]);
  return {
    sizes: [doc.size, await sizeOf(new File([xml], 'shop.xml')), await sizeOf(url), await sizeOf(new URL(url))],
    progress: reports.at(-1),
    nodes: await Promise.all(Array.from({ length: doc.size }, (_, node) => describe(node))),
    children: await Promise.all([doc.children(8), doc.children(8, { start: 1 }), doc.children(8, { start: 1, limit: 1 }), doc.children(6)]),
    cutValues: await Promise.all([doc.value(10, { limit: 3 }), doc.value(10, { limit: 4 })]),
    hits: await Promise.all([doc.search('tea'), doc.search('tea', { matchCase: true }), doc.search('tea', { within: 4 }), doc.search('item')]),
    errors: {
      source: await failure(open(42)),
      node: await failure(doc.parent(doc.size)),
      start: await failure(doc.children(0, { start: -1 })),
      abortedOpen: await failure(open(url, { signal: AbortSignal.abort() })),
      abortedSearch: await failure(doc.search('tea', { signal: AbortSignal.abort() })),
      missing: await failure(open(missing)),
    },
    closing: [typeof doc.close(), await failure(doc.label(0))],
  };
}

test('copse.js', async ({ page, host }) => {
  await page.goto('./?view=clusters');
  const addresses = { url: host.serve('shop.copse', packBlob(XML)), missing: `${host.origin}/missing.copse` };
  expect(await page.evaluate(useModule, { xml: XML, ...addresses })).toEqual({
    sizes: [13, 13, 13, 13],
    progress: { done: Buffer.byteLength(XML), total: Buffer.byteLength(XML) },
    nodes: [
      [null, '#document', null],
      [0, '#doctype', '<!DOCTYPE shop>'],
      [0, '?style', 'plain'],
      [0, 'shop', null],
      [3, 'item', null],
      [4, '@id', '1'],
      [4, '#text', 'Tea'],
      [3, '#comment', 'note'],
      [3, 'item', null],
      [8, '@id', '2'],
      [8, '#text', 'thé '],
      [8, 'b', null],
      [11, '#text', 'tea'],
    ],
    children: [[9, 10, 11], [10, 11], [10], []],
    cutValues: ['th', 'thé'],
    hits: [[6, 12], [12], [6], [4, 8]],
    errors: {
      source: 'TypeError',
      node: 'RangeError',
      start: 'RangeError',
      abortedOpen: 'AbortError',
      abortedSearch: 'AbortError',
      missing: { name: 'EngineError', retryable: false },
    },
    closing: ['undefined', 'AbortError'],
  });
});
