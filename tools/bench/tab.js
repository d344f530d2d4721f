// A tab of a new Chromium, used through its real input events and watched through the DOM.

import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';

import { serve } from '../../e2e/support/copse.js';
import { launchUnwatched } from './chromium.js';
import { countStages } from './threads.js';

/** @import { Input, Inputs } from './inputs.js' */

const PATIENCE_MS = 20 * 60_000;
const MAX_SETTLE_MS = 5000;
/** How long after the page's load it is first used. */
const FIRST_USE_MS = 1000;

/** What the DOM holds at each moment that is timed. */
const MOMENTS = {
  firstRows: '[role=treeitem]',
  fullyIn: '[role=tree][aria-busy=false] [role=treeitem]',
  searched: '.search-status[aria-busy=false]',
  failed: '[role=alert]:not(:empty)',
};

/**
 * Runs in the page before its own scripts, and notes in `moments` when each thing first happens.
 * @param {typeof MOMENTS} selectors
 */
function watch(selectors) {
  const moments = (window.moments = {});
  addEventListener('drop', (event) => (moments.dropped = event.timeStamp), true);
  addEventListener('keydown', (event) => (moments.pressed = event.timeStamp), true);
  new MutationObserver(() => {
    for (const [name, selector] of Object.entries(selectors)) {
      if (!(name in moments) && document.querySelector(selector)) moments[name] = performance.now();
    }
  }).observe(document, { subtree: true, childList: true, attributeFilter: ['aria-busy'] });
}

/**
 * Gives use a tab of a new browser. Its profile is a real one, on the disk of
 * the inputs: a private window would keep the page's storage in memory.
 * @template T
 * @param {Inputs} inputs
 * @param {(tab: Tab) => Promise<T>} use
 */
export async function withTab(inputs, use) {
  const profile = mkdtempSync(path.join(inputs.cache, 'profile-'));
  const { page, close } = await launchUnwatched(profile);
  let sampler;
  try {
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.addInitScript(watch, MOMENTS);
    const tab = new Tab(page, await page.context().newCDPSession(page));
    sampler = setInterval(() => tab.notePeak(), 200);
    return await use(tab);
  } finally {
    clearInterval(sampler);
    await close();
    rmSync(profile, { recursive: true, maxRetries: 5 });
  }
}

/**
 * Gives use a tab that has shown the start screen of `copse serve` for a second.
 * @template T
 * @param {Inputs} inputs
 * @param {(tab: Tab) => Promise<T>} use
 * @param {{command?: string, storage?: boolean, cores?: number}} [options] command is another build of it; storage can be refused;
 *   cores is how many the page is told that it has
 */
export async function withStartScreen(inputs, use, { command, storage = true, cores } = {}) {
  const server = await serve(command);
  try {
    return await withTab(inputs, async (tab) => {
      if (!storage) await tab.page.addInitScript(refuseStorage);
      if (cores) await tab.page.addInitScript((value) => Object.defineProperty(navigator, 'hardwareConcurrency', { value }), cores);
      await tab.settle();
      await tab.page.goto(server.url);
      await Promise.all([tab.peakMemory(), tab.page.waitForTimeout(FIRST_USE_MS)]);
      return use(tab);
    });
  } finally {
    server.stop();
  }
}

function refuseStorage() {
  navigator.storage.getDirectory = () => Promise.reject(new DOMException('Refused.', 'SecurityError'));
}

export class Tab {
  /** @type {number[]} */
  #renderers = [];
  #peak = 0;

  /**
   * @param {import('@playwright/test').Page} page
   * @param {import('@playwright/test').CDPSession} devtools
   */
  constructor(page, devtools) {
    this.page = page;
    this.devtools = devtools;
  }

  /** Lets a new browser, and the page, finish starting: waits for half a second in which they use under a tenth of a core. */
  async settle() {
    const step = 500;
    for (let waited = 0; waited < MAX_SETTLE_MS; waited += step) {
      const before = await this.#cpuMs();
      await this.page.waitForTimeout(step);
      if ((await this.#cpuMs()) - before < step / 10) return;
    }
  }

  /**
   * Waits for a moment, and returns all so far, in ms of the page's clock. Throws if the page shows an error.
   * @param {keyof typeof MOMENTS} name
   * @returns {Promise<Record<string, number>>}
   */
  async waitFor(name) {
    await this.page.waitForFunction((name) => name in window.moments || 'failed' in window.moments, name, { polling: 100, timeout: PATIENCE_MS });
    const moments = await this.page.evaluate(() => window.moments);
    if ('failed' in moments) throw new Error(`The page says: ${await this.page.locator(MOMENTS.failed).first().innerText()}`);
    return moments;
  }

  /**
   * Shows a blank page that has a file's text as `window.text`, for a peer to parse.
   * @param {Input} file
   */
  async choose(file) {
    await this.page.setContent('<input type="file">');
    await this.page.setInputFiles('input', file.path);
    await this.page.evaluate(async () => void (window.text = await document.querySelector('input').files[0].text()));
    await this.settle();
  }

  /**
   * Drops a file from the disk, and returns the times to its first rows and to all of it, and if asked the processor time of each stage.
   * @param {Input} file
   */
  async drop(file, { stages = false } = {}) {
    const stopCounting = stages ? countStages(await this.#processes()) : undefined;
    const data = { items: [], files: [file.path], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop']) await this.devtools.send('Input.dispatchDragEvent', { type, x: 640, y: 400, data });
    const { dropped, firstRows, fullyIn } = await this.waitFor('fullyIn');
    return { firstRows: firstRows - dropped, fullyIn: fullyIn - dropped, ...stopCounting?.() };
  }

  /** Waits until the dropped file's blob has been written, and is listed as recent. */
  async waitUntilKept() {
    const kept = async () => (await (await import('./engine/index.js')).listRecent()).length > 0;
    for (const start = Date.now(); !(await this.page.evaluate(kept)); await this.page.waitForTimeout(250)) {
      if (Date.now() - start > PATIENCE_MS) throw new Error('The document was never kept.');
    }
  }

  /**
   * Searches the whole document, and returns the time to the final count.
   * @param {string} words or an XPath
   */
  async search(words) {
    await this.page.getByRole('searchbox').fill(words);
    await this.page.keyboard.press('Enter');
    const { pressed, searched } = await this.waitFor('searched');
    const status = await this.page.locator(MOMENTS.searched).innerText();
    return { time: searched - pressed, hits: Number(status.match(/([\d,]+) hits?$/)?.[1].replaceAll(',', '') ?? 0) };
  }

  /**
   * Returns the most memory that the tab's process has ever had resident, as the kernel counts it.
   * Workers are threads of that process. The other renderers are the browser's own, and smaller.
   */
  async peakMemory() {
    this.#renderers = (await this.#processes()).filter(({ type }) => type === 'renderer').map(({ id }) => id);
    return this.notePeak();
  }

  /** Chromium resets the kernel's mark now and then, so it has to be read all along. */
  notePeak() {
    for (const id of this.#renderers.filter((id) => existsSync(`/proc/${id}`))) {
      const kB = readFileSync(`/proc/${id}/status`, 'utf8').match(/VmHWM:\s*(\d+) kB/)?.[1] ?? 0;
      this.#peak = Math.max(this.#peak, Number(kB) * 1024);
    }
    return this.#peak;
  }

  /** Returns the processor time that all the browser's processes have used. */
  async #cpuMs() {
    return (await this.#processes()).reduce((sum, { cpuTime }) => sum + cpuTime * 1000, 0);
  }

  async #processes() {
    const browser = await this.page.context().browser().newBrowserCDPSession();
    const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
    await browser.detach();
    return processInfo;
  }
}
