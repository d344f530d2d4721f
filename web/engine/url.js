// Finds out what is at an address, and how its host will hand it over.

import { EngineError } from '../lib/errors.js';
import { counted, discard, peek, readUpTo, spool } from '../lib/streams.js';
import { HEAD_BYTES, HEADER_BYTES, isBlob, parseHeader } from './header.js';
import { Resource, retrying } from './http.js';
import { RemoteSource } from './remote.js';
import { resumable } from './resume.js';

/** @import { Reply } from './http.js' */
/** @import { Transfer } from './source.js' */
/** @import { Bytes } from '../lib/streams.js' */

/** @typedef {{stream: Bytes, size: number}} Download XML on its way; size is 0 if unknown */

const SNIFF_BYTES = 1024;

/** @param {string} address absolute, or relative to the page */
export function parseAddress(address) {
  const url = URL.canParse(address, document.baseURI) ? new URL(address, document.baseURI) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new EngineError(`"${address}" is not a web address. One starts with https:// or http://.`);
}

/** @param {URL} url */
export function nameOf(url) {
  const last = url.pathname.split('/').findLast(Boolean) ?? url.host;
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

/**
 * Returns a blob to read by ranges if it can, and otherwise the file itself:
 * whole if it is small or needs random access, or else as a stream.
 * @param {URL} url
 * @param {Transfer} transfer
 * @returns {Promise<RemoteSource | Blob | Download>}
 */
export async function fetchDocument(url, transfer) {
  const resource = new Resource(url);
  try {
    const found = await retrying(() => askForHead(resource, transfer), transfer.signal);
    if (found) return found;
  } catch (error) {
    // A compressed range fails just as a broken connection does, so ask once without one.
    if (!isSilence(error)) throw error;
    return askForAll(resource, transfer).catch(async (again) => {
      throw isSilence(again) ? await resource.explainSilence(transfer.signal) : again;
    });
  }
  return retrying(() => askForAll(resource, transfer), transfer.signal);
}

/** @param {unknown} error */
function isSilence(error) {
  return error instanceof EngineError && error.code === 'network';
}

/**
 * @param {Resource} resource
 * @param {Transfer} transfer
 * @returns {Promise<RemoteSource | Blob | Download | undefined>} undefined if ranges are of no use
 */
async function askForHead(resource, transfer) {
  const reply = await resource.get({ range: [0, HEAD_BYTES], signal: transfer.signal });
  // Some hosts ignore Range. Their reply is the download that we would need anyway.
  if (reply.status === 200) return receive(resource, reply, transfer);
  // Some answer 416 when a range passes the end of a small file, and some range the file's gzipped form.
  if (reply.status === 416 || reply.headers.has('Content-Encoding')) {
    discard(reply.body);
    return undefined;
  }

  const head = await readUpTo(reply.body, HEAD_BYTES);
  // Another origin's Content-Encoding is hidden, but then what arrives is not as long as what was sent.
  const sent = Number(reply.headers.get('Content-Length') ?? head.length);
  if (!isBlob(head) || head.length !== sent) return undefined;
  if (head.length === HEAD_BYTES) return new RemoteSource(resource, head);
  if (head.length === parseHeader(head).size) return new Blob([head]);
  // The host sends less than it is asked for, or the blob is cut short, which the next read will say.
  return head.length >= HEADER_BYTES && reply.headers.has('Content-Length') ? new RemoteSource(resource, head) : undefined;
}

/**
 * @param {Resource} resource
 * @param {Transfer} transfer
 */
async function askForAll(resource, transfer) {
  return receive(resource, await resource.get({ signal: transfer.signal }), transfer);
}

/**
 * @param {Resource} resource
 * @param {Reply} reply one with the whole file
 * @param {Transfer} transfer
 * @returns {Promise<Blob | Download>}
 */
async function receive(resource, reply, { signal, onProgress }) {
  const { url } = resource;
  const { headers } = reply;
  const [start, stream] = await peek(resumable(resource, reply, signal), SNIFF_BYTES);
  if (isWebPage(url, headers, start)) {
    discard(stream);
    throw new EngineError(
      `${url.host} sent a web page in place of ${nameOf(url)}. It may be an error page, a sign-in page or a ` +
        'preview: use the address of the file itself.',
    );
  }

  const size = headers.has('Content-Encoding') ? 0 : Number(headers.get('Content-Length'));
  const isZip = start[0] === 0x50 && start[1] === 0x4b; // Its list of members is at its end.
  if (!isBlob(start) && !isZip && start.length >= SNIFF_BYTES) return { stream, size };
  return spool(counted(stream, (done) => onProgress?.({ done, total: done <= size ? size : 0, phase: 'download' })));
}

/**
 * XHTML is XML, and opens as such unless a blob was expected.
 * @param {URL} url
 * @param {Headers} headers
 * @param {Uint8Array} start
 */
function isWebPage(url, headers, start) {
  const text = new TextDecoder().decode(start.subarray(0, SNIFF_BYTES));
  const looksLikeHTML = /^\s*(<!doctype html|<html|<head|<body)/i.test(text);
  const saysHTML = headers.get('Content-Type')?.startsWith('text/html');
  if (url.pathname.endsWith('.copse')) return !isBlob(start) && (looksLikeHTML || saysHTML);
  return looksLikeHTML && saysHTML && !text.includes('xmlns');
}
