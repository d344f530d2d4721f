// The rows, and the keys and buttons that act on them.

import { catalog, copse, expect, openXML, rows, test } from './support/index.js';
import { openLink, pressAndExpect, row, selectedRow, switchView } from './support/tree.js';

const LIBRARY = `<?style sheet?><library city="Wrocław">
  <shelf id="s1"><book><title>Hamlet</title><year>1600</year></book><book><title>Emma</title></book></shelf>
  <!-- to sort -->
  <shelf id="s2"><map>North <b>Sea</b></map></shelf>
  <lamp/>
</library>`;

test('opens with the root expanded, attributes and text on their row, and previews and counts on collapsed rows', async ({ page }) => {
  await openXML(page, LIBRARY);
  await expect(rows(page)).toHaveText([
    '<?style sheet?>',
    '<library city="Wrocław">',
    '<shelf id="s1"> book: Hamlet, Emma 2 children',
    '<!-- to sort -->',
    '<shelf id="s2"> map: North 1 child',
    '<lamp/>',
  ]);
  const shelf = row(page, 's2');
  for (const [name, value] of Object.entries({ level: '2', posinset: '3', setsize: '4', expanded: 'false' })) {
    await expect(shelf).toHaveAttribute(`aria-${name}`, value);
  }
  await expect(row(page, 'lamp')).not.toHaveAttribute('aria-expanded');

  await shelf.locator('.tree-twisty').click();
  await row(page, '<map>North <b>Sea</b></map>').dblclick();
  await expect(rows(page).filter({ hasText: /map|North|Sea/ })).toHaveText(['<map>', 'North', '<b>Sea</b>']);
  await switchView(page, 'Preview collapsed rows');
  await expect(row(page, 's1')).toHaveText('<shelf id="s1"> 2 children');
});

test('follows the keys of the ARIA tree pattern', async ({ page }) => {
  await openXML(page, LIBRARY);
  await pressAndExpect(page, 'ArrowDown', 'library');
  await pressAndExpect(page, 'ArrowRight', 's1');
  await pressAndExpect(page, 'ArrowRight', /"s1">$/);
  await pressAndExpect(page, 'ArrowRight', '<book> title: Hamlet · year: 1600 2 children');
  await expect(page.getByRole('tree')).toHaveAttribute('aria-activedescendant', await selectedRow(page).getAttribute('id'));
  await page.keyboard.press('*');
  await expect(row(page, '<title>')).toHaveCount(2);
  await pressAndExpect(page, 'Enter', '<book> title: Hamlet · year: 1600 2 children');
  await pressAndExpect(page, 'ArrowLeft', 's1');
  await pressAndExpect(page, 'ArrowLeft', '2 children');
  await pressAndExpect(page, 'End', 'lamp');
  await pressAndExpect(page, 'ArrowUp', 's2');
  await pressAndExpect(page, 'Home', 'style');
  await page.keyboard.type('la');
  await expect(selectedRow(page)).toHaveText('<lamp/>');
});

test('expands and collapses everything, a subtree, or to a depth', async ({ page }) => {
  await openXML(page, LIBRARY);
  await page.getByRole('button', { name: 'Expand all' }).click();
  await expect(rows(page)).toHaveCount(12);
  await row(page, 'Emma').click();
  await page.getByRole('button', { name: 'Collapse all' }).click();
  await expect(rows(page)).toHaveCount(6);
  await expect(selectedRow(page)).toContainText('s1');

  await page.getByRole('tree').press('Shift+ArrowRight');
  await expect(rows(page)).toHaveCount(11);
  await page.keyboard.press('1');
  await expect(rows(page)).toHaveCount(8);
  await page.keyboard.press('Shift+ArrowLeft');
  await expect(rows(page)).toHaveCount(6);

  await page.getByRole('button', { name: 'Depth…' }).click();
  await page.getByLabel('Levels').fill('2');
  await page.keyboard.press('Enter');
  await expect(rows(page)).toHaveCount(9);
});

test('goes to a path or a number, and back up by the breadcrumb', async ({ page }) => {
  await openXML(page, LIBRARY);
  const goTo = async (target) => {
    await page.getByLabel('Path or node number').fill(target);
    await page.keyboard.press('Enter');
  };
  await page.keyboard.press('Control+g');
  await goTo('999');
  await expect(page.getByRole('alert')).toContainText('There is no node 999');
  await goTo('/library/shelf[1]/book[2]/title/text()');
  await expect(selectedRow(page)).toHaveText('<title>Emma</title>');

  const crumbs = page.getByRole('navigation', { name: 'Breadcrumb' }).getByRole('button');
  await expect(crumbs).toHaveText(['library', 'shelf', 'book', 'title', '#text']);
  await crumbs.nth(1).click();
  await expect(selectedRow(page)).toContainText('s1');

  await page.getByRole('button', { name: 'Go to…' }).click();
  await goTo('3');
  await expect(selectedRow(page).locator('.selected')).toHaveText('city="Wrocław"');
});

test('shows markup, control and bidi characters as harmless text', async ({ page }) => {
  await openXML(
    page,
    `<r><a>&lt;img src=x onerror="alert(1)"&gt;</a><b k="x&#9;y">safe\u202egnp.exe\u0085</b>` +
      `<c first="שלום" second="עולם">مرحبا 1</c><d>${'long '.repeat(600)}</d></r>`,
  );
  await expect(rows(page).nth(1)).toHaveText('<a><img src=x onerror="alert(1)"></a>');
  await expect(page.getByRole('tree').locator('img')).toHaveCount(0);
  await expect(rows(page).nth(2)).toHaveText('<b k="x\\ty">safeU+202Egnp.exeU+0085</b>');
  await expect(rows(page).nth(4)).toContainText('… 3.0 kB');

  const parts = rows(page).nth(3).locator('.syntax-name, .syntax-attribute, .syntax-value, .syntax-text');
  const lefts = await parts.evaluateAll((all) => all.map((part) => part.getBoundingClientRect().left));
  expect(lefts).toHaveLength(6);
  expect(lefts).toEqual(lefts.toSorted((a, b) => a - b));
});

test('marks search hits in the rows', async ({ page }) => {
  await openXML(page, '<r><oak kind="cork oak">an Oak</oak><ash/></r>');
  await page.getByRole('searchbox').fill('oak');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('tree').locator('mark')).toHaveText(['oak', 'oak', 'Oak']);
});

test('marks the clusters and ports of the blob', async ({ page }) => {
  // With m = 3 each full <p> gathers three pieces, so it is a port, and its children are one cluster.
  const xml = '<r><p><a/><a/><a/></p><p><b/><b/><b/></p><q><c/></q></r>';
  await openXML(page, copse(['pack', '-', '-o', '-', '--m', '3'], xml), 'small.copse');
  await page.getByRole('button', { name: 'Expand all' }).click();
  await switchView(page, 'Mark clusters');
  const marks = async (text) => {
    await expect(row(page, text).first().getByRole('img')).toBeVisible();
    return row(page, text).getByRole('img').evaluateAll((all) => all.map((mark) => mark.ariaLabel));
  };
  const [a, b] = [await marks('<a/>'), await marks('<b/>')];
  expect([new Set(a).size, new Set(b).size, new Set([...a, ...b]).size]).toEqual([1, 1, 2]);
  expect(await marks('<p>')).toEqual([expect.stringMatching(/port$/), expect.stringMatching(/port$/)]);
  expect(await marks('<q>')).toEqual([expect.not.stringMatching(/port$/)]);
});

test('paints labels before their values arrive, and times both', async ({ page, host }) => {
  await openLink(page, host, catalog(30_000));
  await page.evaluate(() => {
    window.measured = new Set();
    const note = (list) => list.getEntries().forEach(({ name }) => window.measured.add(name));
    new PerformanceObserver(note).observe({ type: 'measure' });
  });
  // A catalog's structure is small enough to be at hand, so only values are held up.
  const { respond } = host;
  const held = [];
  host.respond = (...request) => held.push(request);
  await page.keyboard.press('End');
  await expect(selectedRow(page)).toHaveAttribute('aria-posinset', '30000');
  await expect(selectedRow(page)).toContainText('<book id="" genre="">');

  host.respond = respond;
  for (const request of held) respond(...request);
  await expect(selectedRow(page)).toContainText('<book id="b29999"');
  await expect.poll(() => page.evaluate(() => [...window.measured].sort())).toEqual(['copse:placed', 'copse:previews', 'copse:rows', 'copse:values']);
});
