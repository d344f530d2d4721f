// Copse inside other people's pages: the module copse.js, and ?embed in an iframe.

import { Host } from './support/host.js';
import { catalog, copse, expect, packBlob, rowWith, siteFiles, test } from './support/index.js';

const XML = '<?style plain?><a id="1"><b>één &amp; twee</b><!--B--><b/>tail</a>';

/** Copse is published under a sub-path of one origin. Each test's host is another. */
let published;
test.beforeAll(async () => {
  published = await Host.start();
  for (const [name, content] of siteFiles()) published.serve(`tools/copse/${name}`, content);
});
test.afterAll(() => published.stop());

/** Visits a page on host that imports the module, under a strict policy, and exposes its open function. */
async function visitImporter(page, host) {
  const { origin } = published;
  const workers = host === published ? "'self'" : `blob: ${origin}`;
  const policy = `default-src 'none'; script-src 'self' ${origin} 'wasm-unsafe-eval'; connect-src http:; worker-src ${workers}`;
  const head = `<title>Notes</title><meta http-equiv="Content-Security-Policy" content="${policy}">`;
  host.serve('notes.js', `import { open } from '${origin}/tools/copse/copse.js'; window.openCopse = open;`);
  await page.goto(host.serve('notes.html', `<!doctype html>${head}<script type="module" src="notes.js"></script>`));
}

test('a page of another origin walks a document and finds what copse dump prints', async ({ page, host }) => {
  await visitImporter(page, host);
  const { lines, size, strays } = await page.evaluate(async (xml) => {
    const doc = await window.openCopse(new Blob([xml]));
    const lines = [];
    const strays = [];
    async function walk(node, parent, depth) {
      const value = await doc.value(node);
      if (node !== lines.length || (await doc.parent(node)) !== parent) strays.push(node);
      lines.push([depth, await doc.label(node), ...(value === null ? [] : [JSON.stringify(value)])].join('\t'));
      for (const child of await doc.children(node)) await walk(child, node, depth + 1);
    }
    await walk(0, null, 0);
    return { lines, size: doc.size, strays };
  }, XML);

  expect(lines).toEqual(copse(['dump', '-'], XML).toString().trimEnd().split('\n'));
  expect({ size, strays }).toEqual({ size: lines.length, strays: [] });
});

test('the module pages and searches a remote blob', async ({ page, host }) => {
  host.serve('books.copse', packBlob(catalog(20_000)));
  await visitImporter(page, published);
  const found = await page.evaluate(async (url) => {
    const doc = await window.openCopse(url);
    const values = (nodes, options) => Promise.all(nodes.map((node) => doc.value(node, options)));
    const books = await doc.children(1, { start: 19_998, limit: 5 });
    const ids = books.map((book) => book + 1);
    return {
      ids: await values(ids),
      cut: await values(ids, { limit: 2 }),
      anywhere: await values(await doc.search('title 1234')),
      exact: await doc.search('title 1234', { matchCase: true }),
      within: await values(await doc.search('Title ', { within: books[0] })),
    };
  }, `${host.origin}/books.copse`);

  expect(found).toEqual({
    ids: ['b19998', 'b19999'],
    cut: ['b1', 'b1'],
    anywhere: ['Title 1234', ...Array.from({ length: 10 }, (_, i) => `Title 1234${i}`)],
    exact: [],
    within: ['Title 19998'],
  });
});

test('the module refuses wrong calls, and a closed document leaves no worker or file', async ({ page, host }) => {
  await visitImporter(page, host);
  const errors = await page.evaluate(async (xml) => {
    const failure = (promise) => promise.then(() => 'no error', (error) => `${error.name}: ${error.message}`);
    const errors = {
      source: await failure(window.openCopse(42)),
      image: await failure(window.openCopse(new Blob(['GIF89a\x01\0\x01\0']))),
    };
    const doc = await window.openCopse(new Blob([xml]));
    errors.node = await failure(doc.label(doc.size));
    errors.limit = await failure(doc.children(0, { limit: -1 }));
    errors.aborted = await failure(doc.search('b', { signal: AbortSignal.abort() }));
    doc.close();
    errors.closed = await failure(doc.label(0));
    return errors;
  }, XML);

  expect(errors).toEqual({
    source: expect.stringMatching(/^TypeError/),
    image: expect.stringContaining('GIF'),
    node: expect.stringMatching(/^RangeError: There is no node 9/),
    limit: expect.stringMatching(/^RangeError: limit/),
    aborted: expect.stringMatching(/^AbortError/),
    closed: expect.stringMatching(/^AbortError/),
  });
  await expect.poll(() => page.workers()).toEqual([]);
  const storedNames = () =>
    page.evaluate(async () => Array.fromAsync((await (await navigator.storage.getDirectory()).getDirectoryHandle('copse')).keys()));
  await expect.poll(storedNames).toEqual([]);
});

test('?embed is a bare tree that works in an iframe', async ({ page, host }) => {
  const source = `${published.origin}/tools/copse/?embed&url=${host.serve('books.xml', catalog(3))}`;
  await page.goto(host.serve('notes.html', `<!doctype html><iframe title="Books" width="800" height="400" src="${source}"></iframe>`));
  const frame = page.frameLocator('iframe');
  const historyLength = await page.evaluate(() => history.length);

  await rowWith(frame, 'id="b1"').click();
  await page.keyboard.press('ArrowRight');
  await expect(rowWith(frame, 'Title 1')).toBeVisible();
  await expect(frame.getByRole('tab')).toHaveCount(0);
  expect(await page.evaluate(() => history.length)).toBe(historyLength);
});
