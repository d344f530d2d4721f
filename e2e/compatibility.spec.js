// The oldest browsers that the page says it runs in, against what its source uses.

import { readFileSync } from 'node:fs';
import path from 'node:path';

import { root } from './support/copse.js';
import { featuresInUse, supportedSince } from './support/features.js';
import { expect, test } from './support/index.js';

const read = (name) => readFileSync(path.join(root, name), 'utf8');

/** The page's own message is the one statement of them. */
const STATED = read('web/index.html').match(/needs at least (.*)\.</)[1];
const OLDEST = Array.from(STATED.matchAll(/(\w+) ([\d.]+)/g), ([, name, version]) => [name.toLowerCase(), Number(version)]);

/** Features that one of those browsers lacks, and what happens there. A name covers those beneath it. */
const OPTIONAL = {
  'api.Clipboard.write': 'the text is offered for copying by hand',
  'api.ClipboardItem': 'likewise',
  'api.ReadableStreamBYOBReader': 'a plain reader is used',
  'css.properties.field-sizing': 'the field keeps its two rows',
  'css.properties.overflow-anchor': 'such a browser does not anchor scrolling at all',
  'css.properties.scrollbar-color': 'scrollbars have the colours of the system',
  'css.properties.scrollbar-width': 'a scrollbar shows',
  'css.properties.user-select': 'it is also given with a prefix',
};

/** What shell/requirements.js looks for, and how to take each away from a page. */
const PROBES = {
  'api.AbortSignal.any_static': () => delete AbortSignal.any,
  'css.types.color.light-dark': () => (CSS.supports = (property, value) => !value.startsWith('light-dark(')),
};

test('the oldest browsers have every feature that the page cannot do without', () => {
  const used = featuresInUse();
  const samples = ['api.Blob.slice', 'api.Element.ariaBusy', 'api.FileSystemSyncAccessHandle.write', 'css.selectors.has'];
  expect([...used.keys()], 'the search finds features').toEqual(expect.arrayContaining([...samples, ...Object.keys(PROBES)]));

  const isOptional = (feature) => Object.keys(OPTIONAL).some((name) => `${feature}.`.startsWith(`${name}.`));
  const lacking = [...used].flatMap(([feature, file]) =>
    OLDEST.filter(([browser, version]) => !isOptional(feature) && supportedSince(feature, browser) > version).map(
      ([browser]) => `${file} uses ${feature}, which needs ${browser} ${supportedSince(feature, browser)}`,
    ),
  );
  expect(lacking).toEqual([]);
});

test('the probes tell exactly those browsers from older ones, and the README names them', () => {
  const passesFrom = (browser) => Math.max(...Object.keys(PROBES).map((feature) => supportedSince(feature, browser)));
  expect(OLDEST).toEqual(['chrome', 'edge', 'firefox', 'safari'].map((browser) => [browser, passesFrom(browser)]));
  expect(read('README.md').replace(/\s+/g, ' ')).toContain(STATED);
});

test('a browser that lacks something says so, in place of the page', async ({ browser, baseURL }) => {
  const cases = [...Object.values(PROBES).map((remove) => [remove, STATED]), [() => delete window.WebAssembly, 'Copse needs WebAssembly']];
  for (const [remove, message] of cases) {
    const page = await browser.newPage(); // The usual one would fail the test when the modules give up.
    await page.addInitScript(remove);
    await page.goto(baseURL);
    await expect(page.getByRole('main').getByText(message)).toBeVisible();
    await expect(page.getByRole('button', { name: 'Choose files' })).toHaveCount(0);
    await page.close();
  }
});
