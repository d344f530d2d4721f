// Drives a browser that has no driver. Its one page holds Copse in a frame, asks the host for the next
// order, and reports back. Input is therefore made of synthetic events.

import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { json } from 'node:stream/consumers';

/** @import { Host } from './host.js' */
/** @import { Tab } from './roads.js' */

/** Runs in the browser. An order is an address to visit, or a module to run in the frame. */
async function obey() {
  const frame = document.querySelector('iframe');
  for (let report = {}; ; ) {
    const order = await (await fetch('/puppet/next', { method: 'POST', body: JSON.stringify(report) })).json();
    report = await new Promise((resolve) => {
      window.report = resolve;
      if (order.visit) Object.assign(frame, { src: order.visit, onload: () => resolve({}) });
      else frame.contentDocument.head.append(Object.assign(document.createElement('script'), { type: 'module', src: order.run }));
    });
  }
}

/** @implements {Tab} */
export class PuppetTab {
  #site;
  #scripts = 0;
  #requests = new EventEmitter();
  /** The browser's request for its next order, which brings the report on the last. */
  #next = once(this.#requests, 'next');

  /** @param {Host} site a host of Copse's page, since only a frame of the same origin can be reached into */
  constructor(site) {
    this.#site = site;
    const page = `<!doctype html><iframe width="1240" height="680"></iframe><script>(${obey})()</script>`;
    /** The page that the browser must open. */
    this.address = site.serve('puppet/index.html', page);
    site.serve('puppet/next', '');
    const { respond } = site;
    site.respond = async (request, response, file) => {
      if (request.url === '/puppet/next') this.#requests.emit('next', response, await json(request));
      else respond(request, response, file);
    };
  }

  goto(url) {
    return this.#order({ visit: url });
  }

  evaluate(script, ...args) {
    // The page's Content-Security-Policy refuses eval, but not a module from its own origin.
    const module = `Promise.resolve(${JSON.stringify(args)}).then((args) => (${script})(...args))
      .then((value) => parent.report({ value }), (error) => parent.report({ error: String(error) }));`;
    return this.#order({ run: this.#site.serve(`puppet/${this.#scripts++}.js`, module) });
  }

  click(selector) {
    return this.evaluate((target) => document.querySelector(target).click(), selector);
  }

  press(selector, key) {
    const press = (target, key) => {
      document.querySelector(target).dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true }));
    };
    return this.evaluate(press, selector, key);
  }

  fill(selector, text) {
    const fill = (target, value) => {
      Object.assign(document.querySelector(target), { value }).dispatchEvent(new InputEvent('input', { bubbles: true }));
    };
    return this.evaluate(fill, selector, text);
  }

  choose(file) {
    const choose = (name, text) => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([text], name));
      Object.assign(document.querySelector('input[type=file]'), { files: chosen.files }).dispatchEvent(new Event('change'));
    };
    return this.evaluate(choose, path.basename(file), readFileSync(file, 'utf8'));
  }

  /** @param {{visit: string} | {run: string}} order */
  async #order(order) {
    const [response] = await this.#next;
    this.#next = once(this.#requests, 'next');
    response.end(JSON.stringify(order));
    const [, { value, error }] = await this.#next;
    if (error) throw new Error(`In the page: ${error}`);
    return value;
  }
}
