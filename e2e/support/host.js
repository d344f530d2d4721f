// A static host on a loopback port of its own, and so of another origin than the page.

import { once } from 'node:events';
import { createServer } from 'node:http';
import path from 'node:path';

/** @import { IncomingMessage, ServerResponse } from 'node:http' */

/** @typedef {(request: IncomingMessage, response: ServerResponse, file: Buffer) => unknown} Responder */

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.xml': 'application/xml',
};

/**
 * Returns the [start, end) that a request asks for, if it has a range.
 * @param {IncomingMessage} request
 */
export function rangeOf(request) {
  const match = request.headers.range?.match(/^bytes=(\d+)-(\d+)$/);
  return match ? [Number(match[1]), Number(match[2]) + 1] : undefined;
}

/**
 * Answers as a good host does.
 * @type {Responder}
 */
export function correctly(request, response, file) {
  const [start, end] = rangeOf(request) ?? [];
  if (start === undefined) return response.writeHead(200, { 'Content-Length': file.length }).end(file);
  if (start >= file.length) return response.writeHead(416).end();
  const part = file.subarray(start, end);
  const place = `bytes ${start}-${start + part.length - 1}/${file.length}`;
  return response.writeHead(206, { 'Content-Length': part.length, 'Content-Range': place }).end(part);
}

/**
 * Sends the start of some XML, and then holds the response open without stalling.
 * @param {ServerResponse} response
 * @param {Buffer} start
 * @returns {(rest: Buffer) => void} a function that finishes it
 */
export function linger(response, start) {
  response.write(start);
  const timer = setInterval(() => response.write(' '), 500);
  response.on('close', () => clearInterval(timer));
  return (rest) => {
    clearInterval(timer);
    response.end(rest);
  };
}

export class Host {
  /** @type {{name: string, method: string, range?: string, bytes: number}[]} bytes is what a good host would send */
  requests = [];
  /** @type {Responder} how files are sent: replace it to make the host misbehave */
  respond = correctly;
  origin = '';

  /** @type {Map<string, Buffer>} */
  #files = new Map();
  #server = createServer((request, response) => this.#answer(request, response));

  static async start() {
    const host = new Host();
    await once(host.#server.listen(0, '127.0.0.1'), 'listening');
    host.origin = `http://127.0.0.1:${host.#server.address().port}`;
    return host;
  }

  /**
   * Adds or replaces a file, and returns its address.
   * @param {string} name
   * @param {string | Buffer} content
   */
  serve(name, content) {
    this.#files.set(name, Buffer.from(content));
    return `${this.origin}/${name}`;
  }

  stop() {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  /**
   * @param {IncomingMessage} request
   * @param {ServerResponse} response
   */
  #answer(request, response) {
    const name = decodeURIComponent(new URL(request.url, this.origin).pathname.replace(/\/$/, '/index.html').slice(1));
    const file = this.#files.get(name);
    const bytes = file?.subarray(...(rangeOf(request) ?? [])).length ?? 0;
    this.requests.push({ name, method: request.method, range: request.headers.range, bytes });

    response.setHeader('Access-Control-Allow-Origin', '*');
    response.setHeader('Content-Type', TYPES[path.extname(name)] ?? 'application/octet-stream');
    if (file) this.respond(request, response, file);
    else response.writeHead(404).end();
  }
}
