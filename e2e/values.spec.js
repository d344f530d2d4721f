// What the inspector makes of values, and that nothing in a document runs or is fetched.

import { randomBytes } from 'node:crypto';

import { expect, expectAccessible, openXML, rows, test } from './support/index.js';
import { downloaded, inspector } from './support/inspector.js';
import { chooseFiles, row } from './support/tree.js';

const value = (page) => inspector(page).getByRole('group', { name: 'Value' });
const button = (page, name) => inspector(page).getByRole('button', { name, exact: true });
const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const base64 = (bytes) => Buffer.from(bytes).toString('base64');

/** Selects the first row with some text, and waits for the inspector to show the node of that name. */
async function inspect(page, name, text = `<${name}`) {
  await row(page, text).first().click({ position: { x: 2, y: 8 } });
  await expect(inspector(page).getByRole('heading', { level: 2 })).toHaveText(name);
}

/** Returns a BMP file of noise. */
function bitmap(width, height) {
  const header = Buffer.alloc(54);
  header.write('BM');
  [54 + 4 * width * height, 0, 54, 40, width, height, (32 << 16) | 1].forEach((field, i) => header.writeUInt32LE(field, 2 + 4 * i));
  return Buffer.concat([header, randomBytes(4 * width * height)]);
}

test.use({ timezoneId: 'Asia/Tokyo' });

test('shows what values stand for, and fetches and runs nothing until a link is clicked', async ({ page, context, host }) => {
  const bait = (name) => host.serve(name, '');
  const svg = `<?xml-stylesheet href="${bait('sheet.css')}"?><svg xmlns="http://www.w3.org/2000/svg" width="30" height="20" onload="fetch('${bait('onload')}')">
    <script>fetch('${bait('script')}')</script><script href="${bait('script.js')}"/><style>@import '${bait('import.css')}';</style>
    <image href="${bait('image.png')}"/><use href="${bait('use.svg')}#a"/>
    <foreignObject width="9" height="9"><iframe xmlns="http://www.w3.org/1999/xhtml" src="${bait('frame.html')}"/></foreignObject></svg>`;
  const html = `<div><img src="${bait('img.png')}" onerror="fetch('${bait('onerror')}')"/></div>`;
  const fields = { drawing: `data:image/svg+xml,${encodeURIComponent(svg)}`, packed: base64(svg), inline: svg, page: `data:text/html;base64,${base64(html)}` };
  const attributes = `at="2023-12-30 08:00:00 +0100" fill="#c0ffee" href="${bait('page.html')}" run="javascript:alert(1)"`;
  const elements = Object.entries(fields).map(([name, text]) => `<${name}>${escape(text)}</${name}>`);
  await openXML(page, `<r><record ${attributes}/><p>That <b>Mr.\n  Wickham</b> <i>came</i>.</p>${elements.join('')}</r>`);

  await inspect(page, 'p');
  await expect(inspector(page).getByRole('group', { name: 'Text' })).toHaveText('That Mr. Wickham came.');
  expect(String((await downloaded(page, () => button(page, 'Download text').click())).bytes)).toBe('That Mr.\n  Wickham came.');

  for (const name of ['drawing', 'packed']) {
    await inspect(page, name);
    await expect(value(page)).toContainText(/SVG picture.*30 × 20/);
  }
  const address = await value(page).getByRole('img').getAttribute('src');
  expect(await page.evaluate((url) => fetch(url).then(() => 'live', () => 'withdrawn'), address)).toBe('withdrawn');
  await inspect(page, 'inline');
  await expect(button(page, 'XML')).toHaveAttribute('aria-pressed', 'true');
  await inspect(page, 'page');
  await expect(value(page)).toContainText('<img src=');

  await inspect(page, 'record');
  await expect(inspector(page)).toContainText(/Saturday, December 30, 2023.*16:00:00 GMT\+9/);
  await expect(inspector(page).getByRole('img', { name: '#c0ffee' }).locator('rect')).toHaveCSS('fill', 'rgb(192, 255, 238)');
  await inspector(page).getByRole('link').hover();
  await expectAccessible(page);
  expect(host.requests).toEqual([]);

  const [opened] = await Promise.all([context.waitForEvent('page'), inspector(page).getByRole('link').click()]);
  await expect(opened).toHaveURL(`${host.origin}/page.html`);
  expect(await opened.evaluate(() => [window.opener, document.referrer])).toEqual([null, '']);
  expect(host.requests.map(({ name }) => name).filter((name) => name !== 'favicon.ico')).toEqual(['page.html']);
});

test('scrolls to a deep match, decodes a large picture, and opens a value as a document', async ({ page }) => {
  const picture = bitmap(1000, 800);
  const filler = 'echo "one more line"\n';
  const soap = '\n <?xml version="1.0" encoding="ISO-8859-1"?><jobs><job id="7">R&amp;D é</job></jobs>';
  const script = `${filler.repeat(2000)}needle one\n${filler.repeat(1500)}needle two`;
  const values = { script, scan: base64(picture), broken: `${base64(picture.subarray(0, 30_000))}*`, soap, settings: '{"on": [true]}' };
  await page.goto('./');
  await chooseFiles(page, { 'log.json': JSON.stringify(values) });

  await page.getByRole('searchbox').fill('needle ');
  await page.keyboard.press('Enter');
  const match = value(page).locator('mark');
  await expect(match).toBeInViewport({ ratio: 1 });
  await expect(value(page)).toContainText('needle one');
  await button(page, 'Next match in the value').click();
  await expect(value(page)).toContainText('needle two');
  await expect(match).toBeInViewport({ ratio: 1 });
  await page.getByRole('button', { name: 'Close the results' }).click();

  await inspect(page, 'scan', 'scan:');
  await button(page, 'Show the picture').click();
  await expect(value(page)).toContainText('BMP picture, in base64: 1,000 × 800, 3.2 MB');
  const file = await downloaded(page, () => button(page, 'Download the file').click());
  expect([file.name, file.bytes.equals(picture)]).toEqual(['log-node-3.bmp', true]);
  await expectAccessible(page);
  await inspect(page, 'broken', 'broken:');
  await expect(value(page).getByRole('status')).toContainText('has "*" where base64 cannot');

  await inspect(page, 'settings', 'settings:');
  await expect(value(page).locator('.inspector-lines > div')).toHaveText(['{', 'on: [', '0: true']);
  await button(page, 'Text').click();
  await expect(value(page)).toHaveText(values.settings);
  await inspect(page, 'soap', 'soap:');
  await button(page, 'Open as a document').click();
  await expect(rows(page).last()).toHaveText('<job id="7">R&D é</job>');
  await page.goBack();
  await expect(row(page, 'settings:')).toBeVisible();
});
