import { catalog, copse, expect, expectAccessible, openXML, packBlob, test } from './support/index.js';

const table = (page, name) => page.getByRole('table', { name });

/** Returns the figures in a column of a table's body. */
async function column(page, name, index) {
  const cells = await table(page, name).locator(`tbody tr > :nth-child(${index + 1})`).allTextContents();
  return cells.map((text) => Number(text.replaceAll(',', '')));
}

test('the figures are those of copse stats, and m = 1 loses', async ({ page }) => {
  const xml = catalog(300);
  const stats = (...flags) => JSON.parse(copse(['stats', '-', '--json', ...flags], xml));
  const rounded = (bits) => Number(bits.toFixed(3));
  await openXML(page, xml);
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await expect(table(page, 'Size against m').locator('tbody tr').first().getByRole('img')).toBeVisible();

  for (const k of [0, 2, 4]) {
    const s = stats('--k', String(k));
    const entropies = [s.h_tree, s.h_labels, s.h_tree_given_labels, s.h_labels_given_tree];
    expect(await column(page, 'Entropies', 1 + k)).toEqual(entropies.map(rounded));

    await page.getByLabel('Ancestors in a context').selectOption(String(k));
    const bounds = [2 + Math.ceil(Math.log2(s.labels)), s.h_tree + s.h_labels, s.h_tree_given_labels + s.h_labels, s.h_tree + s.h_labels_given_tree];
    const real = (8 * (s.structure_bytes + s.index_bytes)) / s.nodes;
    expect(await column(page, 'Bounds and real size', 1)).toEqual([...bounds, real].map(rounded));
  }

  const { nodes, labels, height, clusters } = stats('--m', '4');
  await expect(page.locator('.statistics-facts dd')).toContainText([nodes.toLocaleString('en-US'), String(labels), String(height)]);
  expect((await column(page, 'Size against m', 1)).slice(0, 3)).toEqual([nodes, expect.any(Number), clusters]);
  const [atOne, ...others] = await column(page, 'Size against m', 2);
  expect(atOne).toBeGreaterThan(Math.max(...others));

  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.getByRole('tabpanel').evaluate((view) => view.scrollWidth - view.clientWidth)).toBe(0);
  await expectAccessible(page);
});

test('long work can be cancelled and taken up again', async ({ page, context, host }) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await context.route('**/lesson.wasm', (route) => held.then(() => route.continue()));
  await page.goto(`./?view=statistics&url=${host.serve('books.copse', packBlob(catalog(300)))}`);

  await expect(page.getByRole('progressbar', { name: 'Measuring' })).toBeVisible();
  await page.getByRole('tabpanel').getByRole('button', { name: 'Cancel' }).click();
  release();
  await expect(page.getByText('the measuring was stopped')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);

  await page.getByRole('button', { name: 'Go on' }).click();
  await expect(page.getByRole('tabpanel')).not.toContainText('…');
});
