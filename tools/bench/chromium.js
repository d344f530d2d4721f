// Starts a Chromium that Playwright drives but does not watch. Left to itself, Playwright has the browser report
// each request, keep a copy of each response, and hold each new worker until it has attached. No user pays for that.

import { spawn } from 'node:child_process';
import { once } from 'node:events';

import { chromium } from '@playwright/test';
import puppeteer from 'puppeteer-core';

import { chromiumOptions } from '../../e2e/support/browser.js';

/**
 * @param {string} profile a folder
 * @returns {Promise<{page: import('@playwright/test').Page, close: () => Promise<void>}>}
 */
export async function launchUnwatched(profile) {
  const { executablePath, args, ignoreDefaultArgs } = chromiumOptions();
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const flags = await puppeteer.defaultArgs({ userDataDir: profile, args: [...args, ...asRoot, '--remote-debugging-pipe', 'about:blank'] });
  const child = spawn(executablePath, flags.filter((flag) => !ignoreDefaultArgs.includes(flag)), { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  const browser = await chromium.connectOverCDP(unwatching(child.stdio[3], child.stdio[4]), { isLocal: true });
  const [page] = browser.contexts()[0].pages();
  // Playwright may have attached while the first page was still loading, and then never learns where to run scripts.
  await page.goto('about:blank');
  const close = async () => {
    await (await browser.newBrowserCDPSession()).send('Browser.close').catch(() => {});
    await exited;
  };
  return { page, close };
}

/**
 * Carries the DevTools protocol over the browser's pipes, but for the requests that would have it watched.
 * @param {import('node:stream').Writable} toBrowser
 * @param {import('node:stream').Readable} fromBrowser
 * @returns {import('@playwright/test').ConnectOverCDPTransport}
 */
function unwatching(toBrowser, fromBrowser) {
  const transport = {
    send(message) {
      const { id, sessionId, method, params } = message;
      // A row that needs the network watched asks for it with limits of its own.
      const watches = (method === 'Network.enable' && !params?.maxTotalBufferSize) || (method === 'Target.setAutoAttach' && sessionId);
      if (watches) setImmediate(() => transport.onmessage({ id, sessionId, result: {} }));
      else if (method === 'Target.setAutoAttach') write({ ...message, params: { ...params, filter: [{ type: 'page' }] } });
      else write(message);
    },
    close: () => toBrowser.end(),
  };
  const write = (message) => toBrowser.write(`${JSON.stringify(message)}\0`);
  let unfinished = '';
  fromBrowser.setEncoding('utf8').on('data', (text) => {
    const messages = text.split('\0');
    messages[0] = unfinished + messages[0];
    unfinished = messages.pop();
    for (const message of messages) transport.onmessage?.(JSON.parse(message));
  });
  fromBrowser.on('close', () => transport.onclose?.());
  toBrowser.on('error', () => {}); // The browser has gone, which the other pipe reports.
  return transport;
}
