import { readFile } from 'node:fs/promises';

import { catalog, copse, expect, expectAccessible, openXML, packBlob, test } from './support/index.js';

/** @import { Page } from '@playwright/test' */

const PRESETS = ['shop', 'catalog', 'example', 'path', 'star', 'binary', 'random'];

const sizeField = (page) => page.getByLabel('Cluster size m');
const editor = (page) => page.getByRole('textbox', { name: 'Type a tree' });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const sentence = (page) => page.locator('.lesson-sentence');
const node = (page, number) => page.locator(`[data-node="${number}"]`);
const settled = (page) => expect(page.locator('.lesson-figures')).toHaveAttribute('aria-busy', 'false');

/** @param {Page} page */
async function openLesson(page, params = {}) {
  await page.goto(`./?${new URLSearchParams({ view: 'clusters', ...params })}`);
  await settled(page);
}

/** Returns the nodes of a tree in preorder, given their depths. */
function fromDepths(depths) {
  const path = [];
  return depths.map((depth, number) => {
    path[depth] = { number, children: [] };
    path[depth - 1]?.children.push(path[depth]);
    return path[depth];
  });
}

function fromNotation(text) {
  const depths = [];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|[^\s(),]+|[()]/g)) {
    if (token === '(') depth++;
    else if (token === ')') depth--;
    else depths.push(depth);
  }
  return fromDepths(depths);
}

function fromXML(xml) {
  const lines = copse(['dump', '-'], xml).toString().trimEnd().split('\n');
  return fromDepths(lines.map((line) => parseInt(line)));
}

/** The paper's recursive procedure. Returns each node's number, the first node of its cluster, and whether it is a port. */
function clustering(nodes, m) {
  const result = nodes.map(({ number }) => ({ number, first: -1, port: false }));
  const cut = (group) => group.forEach((number) => (result[number].first = group[0]));
  const piece = ({ number, children }) => {
    const pieces = children.map(piece);
    if (pieces.flat().length < m) return [number, ...pieces.flat()];
    result[number].port = true;
    let group = [];
    for (const next of pieces) {
      group.push(...next);
      if (group.length < m) continue;
      cut(group);
      group = [];
    }
    cut(group);
    return [number];
  };
  cut(piece(nodes[0]));
  return result;
}

/** Returns the drawn nodes, as `clustering` describes them. */
function drawn(page) {
  return page.locator('[data-node]').evaluateAll((elements) =>
    elements.map(({ dataset }) => ({
      number: Number(dataset.node),
      first: Number(elements.find((other) => other.dataset.cluster === dataset.cluster).dataset.node),
      port: 'port' in dataset,
    })),
  );
}

/** Returns the labels that overlap or leave the drawing, and the nodes that lie in the wrong regions. */
function drawingFaults(page) {
  return page.evaluate(() => {
    const faults = [];
    const labels = [...document.querySelectorAll('.lesson-canvas text')].filter((text) => text.textContent);
    const boxes = labels.map((text) => text.getBoundingClientRect());
    boxes.forEach((a, i) => {
      const room = labels[i].ownerSVGElement.getBoundingClientRect();
      if (a.left < room.left || a.right > room.right || a.top < room.top || a.bottom > room.bottom) faults.push(`${labels[i].textContent} is cut off`);
      boxes.slice(0, i).forEach((b, j) => {
        if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) faults.push(`${labels[i].textContent} on ${labels[j].textContent}`);
      });
    });
    for (const element of document.querySelectorAll('[data-node]')) {
      const { e: x, f: y } = element.transform.baseVal[0].matrix;
      const { width } = element.getBBox();
      for (const region of document.querySelectorAll('.lesson-region')) {
        const own = region.dataset.for === `c${element.dataset.cluster}`;
        const inside = [x - width / 2, x + width / 2].map((side) => region.isPointInFill(new DOMPoint(side, y)));
        if (inside.includes(!own)) faults.push(`node ${element.dataset.node} and region ${region.dataset.for}`);
      }
    }
    return faults;
  });
}

test('every preset is drawn with the paper’s clusters, and nothing overlaps', async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await openLesson(page);
  await expect(sizeField(page)).toHaveValue('3');
  for (const preset of PRESETS) {
    await page.getByLabel('Tree to study').selectOption(preset);
    const nodes = fromNotation(await editor(page).inputValue());
    for (const m of [1, 2, 5, 100, 3]) {
      await sizeField(page).fill(String(m));
      await settled(page);
      expect(await drawn(page), `${preset}, m = ${m}`).toEqual(clustering(nodes, m));
      // Some cluster trees open on a detail, being too large to read whole.
      if (m < 3) await button(page, 'Fit the cluster tree').dispatchEvent('click');
      expect(await drawingFaults(page), `${preset}, m = ${m}`).toEqual([]);
    }
    await expect(page.locator('.lesson-checks .holds')).toHaveCount(4);
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await drawingFaults(page), `${preset}, dark`).toEqual([]);
    await page.emulateMedia({ colorScheme: 'light' });
  }
});

test('a mistyped tree is pointed at, and the last good drawing stays', async ({ page }) => {
  await openLesson(page);
  await editor(page).fill('a(b, "<img src=x>"(d))');
  await expect(page.locator('[data-node]')).toHaveText(['a', 'b', '<img src=x>', 'd']);

  await editor(page).fill('a(b,, c)');
  await expect(page.getByRole('alert')).toContainText('Line 1, column 5: expected a label');
  await expect(page.getByRole('alert').locator('mark')).toHaveText(',');
  await expect(page.locator('[data-node]')).toHaveText(['a', 'b', '<img src=x>', 'd']);
  await expectAccessible(page);

  await editor(page).fill('<a>\n<b></a>');
  await expect(page.getByRole('alert')).toContainText('Line 2');
  await editor(page).fill('<a x="1">text</a>');
  await expect(page.locator('[data-node]')).toHaveText(['#document', 'a', '@x', '#text']);
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('the greedy steps play, pause and go back, and a link returns to one', async ({ page }) => {
  await page.clock.install();
  await openLesson(page, { tree: 'a(b, c(d), e)' });
  const regions = page.locator('.lesson-region:visible');
  await expect(regions).toHaveCount(3);

  await page.clock.pauseAt(Date.now() + 10_000);
  await button(page, 'Play').click();
  await expect(regions).toHaveCount(0);
  await page.clock.runFor(5 * 2000);
  await button(page, 'Pause').click();
  await page.clock.resume();
  await expect(sentence(page)).toHaveText('The pieces under “a” hold 4 nodes, at least m = 3, so “a” becomes a port.');
  await expect(page.locator('.lesson-piece')).toHaveCount(4);

  await button(page, 'Step forward').click();
  await expect(regions).toHaveCount(1);
  await button(page, 'Step back').click();
  await expect(regions).toHaveCount(0);

  await page.getByLabel('Slider for m').fill('2');
  await settled(page);
  await page.getByLabel('Step', { exact: true }).fill('3');
  await expect(page).toHaveURL(/tree=a\(b,\+c\(d\),\+e\).*m=2.*step=3/);
  await page.reload();
  await expect(sentence(page)).toContainText('hold 1 node, fewer than m = 2');
  await expect(editor(page)).toHaveValue('a(b, c(d), e)');
});

test('the encoding is the paper’s, and pointing lights a thing everywhere', async ({ page }) => {
  await openLesson(page, { preset: 'example', panel: 'encoding' });
  await expect(page.locator('.lesson-t1')).toHaveText('((()()()()()()())(()()))');
  await expect(page.getByRole('img', { name: 'Cluster B: 4 nodes, degree sequence (3, 2, 2), edge weight 1' })).toBeVisible();

  await node(page, 1).hover();
  await expect(page.locator('.lesson-t3 .lit span')).toHaveText(['0001001001', '1000000000']);
  await expect(page.locator('.lesson-dictionary tr.lit td').last()).toHaveText('(1, b) (0, a, 2) (1, c) (1, a)');
  await expect(page.locator('.lesson-item.lit')).toHaveText('(1, b)');

  await page.locator('.lesson-t2 .lesson-bits').nth(3).hover();
  await expect(page.locator('.lesson-tag.lit, .lesson-cluster.lit .lesson-name')).toHaveText(['D', 'D']);
  await expectAccessible(page);

  // The root's cluster is alone in its context, so there it needs no bits. With k = 0 all share one context.
  const rootCode = page.locator('.lesson-t2 .lesson-bits span').first();
  await page.getByLabel('Coding').selectOption('context');
  await expect(rootCode).toHaveText('ε');
  await page.getByLabel('Context length k').fill('0');
  await expect(rootCode).toHaveText(/^[01]+$/);
});

test('each trace ends at the right node', async ({ page }) => {
  // Nodes 0 to 10 in preorder. At m = 2 the clusters are r | a b | x y | x | c(d) | x(z) | x.
  await openLesson(page, { tree: 'r(a(x, y, x), b, c(d), x(z), x)', m: '2', panel: 'queries' });
  const cases = [
    ['parent', { v: 4 }, 1, 'Port (T3)'],
    ['parent', { v: 7 }, 6, 'no other cluster is read'],
    ['firstchild', { v: 1 }, 2, 'Cluster tree (T1)'],
    ['nextsibling', { v: 3 }, 4, 'same port'],
    ['nextsibling', { v: 4 }, null, 'no such node'],
    ['child', { v: 0, i: 3 }, 8, 'Partial sums'],
    ['lca', { u: 2, v: 5 }, 0, 'different trees of one forest'],
    ['depth', { v: 9 }, 9, 'The depth is their sum, 2.'],
    ['level_ancestor', { v: 7, i: 2 }, 0, 'edge weights'],
    ['childselect', { v: 0, i: 1, a: 'x' }, 10, 'counts of “x”'],
  ];
  const steps = page.getByRole('list', { name: 'Steps of the query' });
  for (const [op, { u, v, i, a }, answer, words] of cases) {
    await page.getByLabel('Operation').selectOption(op);
    if (u !== undefined) await node(page, u).click();
    await node(page, v).click();
    if (i !== undefined) await page.getByLabel('Index i').fill(String(i));
    if (a !== undefined) await page.getByLabel('Label a').selectOption({ label: a });
    await expect(steps).toHaveAttribute('aria-busy', 'false');
    await expect(steps, op).toContainText(words);
    const marked = await page.locator('[data-node].answer').evaluateAll((all) => all.map(({ dataset }) => Number(dataset.node)));
    expect(marked, op).toEqual(answer === null ? [] : [answer]);
  }

  await button(page, 'First step').click();
  await expect(steps.getByRole('listitem')).toHaveCount(1);
  await expect(page.locator('[data-node].answer')).toHaveCount(0);
  await expectAccessible(page);
});

test('a small document is drawn whole', async ({ page }) => {
  const xml = catalog(12);
  await openXML(page, xml);
  await page.getByRole('tab', { name: 'Clusters' }).click();
  await expect(node(page, 0)).toHaveText('#document');
  for (const m of [3, 1, 8]) {
    await sizeField(page).fill(String(m));
    await settled(page);
    expect(await drawn(page)).toEqual(clustering(fromXML(xml), m));
  }
});

test('a large document is drawn in parts that lead on through ports', async ({ page, host }) => {
  const xml = catalog(1000);
  const nodes = fromXML(xml);
  const expectPart = async (m, round) => {
    await expect(node(page, round)).toBeAttached();
    await settled(page);
    const [part, whole] = [await drawn(page), clustering(nodes, m)];
    expect(part.length).toBeLessThan(100);
    expect(part).toEqual(part.map(({ number }) => whole[number]));
  };
  await openLesson(page, { url: host.serve('books.copse', packBlob(xml, '--m', '16')), node: '5000' });
  await expect(page.getByText(/A part: \d+ of [\d,]+ nodes. At m = 3/)).toBeVisible();
  await expectPart(3, 5000);
  await expectAccessible(page);

  await page.getByRole('button', { name: /^Go up to/ }).press('Enter');
  await expectPart(3, 1);
  await page.getByRole('button', { name: /later children of catalog/ }).press('Enter');
  await expect(page.getByRole('button', { name: /^Go to .* children of book/ }).first()).toBeAttached();
  await expectPart(3, 1);

  await button(page, 'As packed: m = 16').click();
  await expect(page.getByText('the blob’s own')).toBeVisible();
  await expectPart(16, 1);
});

test('cutting a document can be cancelled and started again', async ({ page, context }) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await context.route('**/lesson.wasm', (route) => held.then(() => route.continue()));
  await openXML(page, catalog(3));
  await page.getByRole('tab', { name: 'Clusters' }).click();
  await expect(button(page, 'Play')).toBeDisabled();
  await page.getByRole('tabpanel').getByRole('button', { name: 'Cancel' }).click();
  release();
  await button(page, 'Draw it').click();
  await expect(node(page, 0)).toHaveText('#document');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('the drawing pans, zooms, fits and saves', async ({ page }) => {
  await openLesson(page);
  const root = node(page, 0);
  const fitted = await root.boundingBox();
  await page.mouse.move(fitted.x + 200, fitted.y);
  await page.mouse.down();
  await page.mouse.move(fitted.x + 250, fitted.y + 20, { steps: 2 });
  await page.mouse.up();
  expect((await root.boundingBox()).x).toBeCloseTo(fitted.x + 50, 0);
  await page.keyboard.press('+');
  expect((await root.boundingBox()).width).toBeGreaterThan(1.2 * fitted.width);
  await page.keyboard.press('n');
  await expect(page.getByText('catalog: node 0, a port of cluster A')).toBeVisible();
  await button(page, 'Fit the tree').click();
  expect(await root.boundingBox()).toEqual(fitted);

  const save = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
    return readFile(await download.path());
  };
  const svg = (await save('Save as SVG')).toString();
  expect(svg).toContain('>William Shakespeare</text>');
  expect(svg).not.toMatch(/var\(|class=/);
  const png = await save('Save as PNG');
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(16)).toBe(2 * Number(svg.match(/width="(\d+)"/)[1]));
});

test('a presentation has large type and steps by arrow keys', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await openLesson(page, { preset: 'star', step: '0' });
  await expectAccessible(page);
  const type = () => sentence(page).evaluate((element) => parseFloat(getComputedStyle(element).fontSize));
  const usual = await type();
  await button(page, 'Present').click();
  expect(await type()).toBeGreaterThan(1.1 * usual);
  await expect(editor(page)).toBeHidden();
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key);
  await expect(page.getByText(/^Step 2 of/)).toBeVisible();
  await expect(page).toHaveURL(/[?&]present(&|$)/);
  await button(page, 'Last step').click();
  await page.keyboard.press('ArrowRight');
  await expect(sentence(page)).toContainText('The tree is cut into');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(editor(page)).toBeVisible();
});

test('every panel fits a phone', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await openLesson(page);
  for (const name of ['Encoding', 'Queries', 'Steps']) {
    await button(page, name).click();
    expect(await page.getByRole('tabpanel').evaluate((view) => view.scrollWidth - view.clientWidth), name).toBe(0);
  }
  await expectAccessible(page);
});

test('the links of the written lesson lead where it says', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const lesson = await readFile(new URL('../docs/teaching.md', import.meta.url), 'utf8');
  const links = [...lesson.matchAll(/^\[[^\]]+\]: <?http:\/\/127\.0\.0\.1:8080\/(\?view=clusters[^\s>]*)/gm)].map((match) => match[1]);
  expect(links.length).toBeGreaterThan(4);
  await openLesson(page);
  for (const link of links) {
    // As Back and Forward would, which spares starting the engine for each link.
    await page.evaluate((link) => {
      history.pushState(null, '', link);
      dispatchEvent(new PopStateEvent('popstate'));
    }, link);
    await settled(page);
    await expect(page.getByRole('alert'), link).toHaveCount(0);
    // The page writes back only the settings that it understood.
    const params = (search) => [...new URLSearchParams(search)].sort();
    await button(page, 'Copy link').click();
    await expect.poll(async () => params(new URL(await page.evaluate(() => navigator.clipboard.readText())).search)).toEqual(params(link));
  }
});
