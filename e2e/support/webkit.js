// WebKit, the engine of Safari, as WebKitGTK's MiniBrowser on a display of its own.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

import { expect } from '@playwright/test';

import { programPath } from './browser.js';
import { Host } from './host.js';
import { PuppetTab } from './puppet.js';

/** @import { Tab } from './roads.js' */

/** @typedef {{tab: Tab, close: () => Promise<void>}} Browser */

/** What Safari has and WebKitGTK leaves off: origin-private storage, and synchronous access to it. */
const STORAGE = '--features=+StorageAPI,+FileSystem,+AccessHandle';

/** The names that the WebDriver standard gives to a found element and to keys. */
const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';
const KEYS = { End: '\uE010', ArrowRight: '\uE014', Enter: '\uE007' };

/**
 * Starts WebKit under WebDriver, which gives it real input but, like a private window, no storage.
 * @returns {Promise<Browser>}
 */
export async function launchDriven() {
  const desktop = await startDesktop();
  const { origin, port } = await unusedAddress();
  desktop.run('webkit_driver', [`--port=${port}`]);
  await expect(() => fetch(`${origin}/status`)).toPass({ intervals: [50] });

  const browserOptions = { binary: programPath('minibrowser'), args: ['--automation'] };
  const capabilities = { alwaysMatch: { 'webkitgtk:browserOptions': browserOptions } };
  const { sessionId } = await command(`${origin}/session`, { capabilities });
  return { tab: new DrivenTab(`${origin}/session/${sessionId}`), close: desktop.close };
}

/**
 * Starts WebKit with storage as Safari has it. WebDriver cannot attach to that, so a page does the driving.
 * @param {Host} site a host of Copse's page
 * @returns {Promise<Browser>}
 */
export async function launchWithStorage(site) {
  const desktop = await startDesktop();
  const tab = new PuppetTab(site);
  desktop.run('minibrowser', [STORAGE, '--geometry=1280x800', tab.address]);
  return { tab, close: desktop.close };
}

/** Starts an X server with no screen. The programs that run on it get an empty home, and end with it. */
async function startDesktop() {
  const home = mkdtempSync(path.join(tmpdir(), 'copse-webkit-'));
  const server = spawn(programPath('xvfb'), ['-displayfd', '1', '-screen', '0', '1280x800x24'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [display] = await once(server.stdout, 'data');
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    DISPLAY: `:${Number(display)}`,
    // With no graphics card or session bus, looking for them only costs time.
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    NO_AT_BRIDGE: '1',
    GSETTINGS_BACKEND: 'memory',
  };
  const programs = [];
  return {
    run: (name, args) => programs.push(spawn(programPath(name), args, { env, stdio: 'ignore' })),
    async close() {
      for (const program of [...programs, server]) program.kill();
      await once(server, 'exit');
      rmSync(home, { recursive: true, maxRetries: 5 }); // WebKit's own processes may still be writing there
    },
  };
}

/** WebKitWebDriver cannot be asked to choose its own port. */
async function unusedAddress() {
  const host = await Host.start();
  host.stop();
  return new URL(host.origin);
}

/**
 * Sends a WebDriver command, and returns its result.
 * @param {string} address
 * @param {object} parameters
 */
async function command(address, parameters) {
  const response = await fetch(address, { method: 'POST', body: JSON.stringify(parameters) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
  return value;
}

/** @implements {Tab} */
class DrivenTab {
  #session;

  /** @param {string} session its address */
  constructor(session) {
    this.#session = session;
  }

  goto(url) {
    return command(`${this.#session}/url`, { url });
  }

  evaluate(script, ...args) {
    return command(`${this.#session}/execute/sync`, { script: `return (${script})(...arguments)`, args });
  }

  click(selector) {
    return this.#act(selector, 'click');
  }

  press(selector, key) {
    return this.#act(selector, 'value', { text: KEYS[key] });
  }

  async fill(selector, text) {
    await this.evaluate((field) => document.querySelector(field).select(), selector);
    await this.#act(selector, 'value', { text });
  }

  choose(file) {
    return this.#act('input[type=file]', 'value', { text: file });
  }

  async #act(selector, action, parameters = {}) {
    const found = await command(`${this.#session}/element`, { using: 'css selector', value: selector });
    await command(`${this.#session}/element/${found[ELEMENT]}/${action}`, parameters);
  }
}
