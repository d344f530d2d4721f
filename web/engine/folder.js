// Lists the files of the folders that the user drops or chooses.

import { abortable, flatten } from '../lib/errors.js';

/** @import { Listed } from '../pack/protocol.js' */
/** @import { Transfer } from './source.js' */

/** @typedef {File | FileSystemEntry | FileSystemHandle} Item */

/** @typedef {{name: string, key: string, file?: File, error?: string}} Found */

/** Some browsers follow links, and do not tell that they have. */
const MAX_DEPTH = 200;

/** Each is a call to another process. */
const FILES_AT_ONCE = 256;

const JOINED_BYTES = 2 << 20;

/**
 * Returns what to call the document that some items make, and the part of their paths which is that name.
 * @param {Item[]} items
 */
function topOf(items) {
  const names = [...new Set(items.map((item) => pathOf(item).split('/')[0]))].sort();
  const isFolder = names.length === 1 && (items.some((item) => pathOf(item).includes('/')) || isDirectory(items[0]));
  return { name: names.length > 1 ? `${names[0]} and ${names.length - 1} more` : (names[0] ?? 'files'), prefix: isFolder ? `${names[0]}/` : '' };
}

/** @param {Item[]} items */
export function nameOfAll(items) {
  return topOf(items).name;
}

/**
 * Returns the files among some items and below them, sorted as the command sorts a folder. If all
 * are in one folder, its name is left out of theirs. Progress counts files, and has no total.
 * @param {Item[]} items
 * @param {Transfer} transfer
 * @returns {Promise<Listed[]>}
 */
export async function listFiles(items, { signal, onProgress }) {
  const { prefix } = topOf(items);
  /** @type {Found[]} */
  const listed = [];

  /** @type {(item: Item, path: string, depth: number) => Promise<void>} */
  const visit = async (item, path, depth) => {
    const name = path.slice(prefix.length) || path;
    const key = name.replaceAll('/', '\0');
    try {
      if (!isDirectory(item)) return void listed.push({ name, key, file: await checked(await fileOf(item)) });
      if (depth === MAX_DEPTH) throw new Error(`it is inside ${MAX_DEPTH} folders, which is the limit`);
      await visitAll(await childrenOf(item), `${path}/`, depth + 1);
    } catch (error) {
      signal?.throwIfAborted();
      listed.push({ name, key, error: flatten(error).message });
    }
  };
  /** @type {(children: Item[], folder: string, depth: number) => Promise<void>} */
  const visitAll = async (children, folder, depth) => {
    for (let i = 0; i < children.length; i += FILES_AT_ONCE) {
      signal?.throwIfAborted();
      await Promise.all(children.slice(i, i + FILES_AT_ONCE).map((child) => visit(child, folder + pathOf(child), depth)));
      onProgress?.({ phase: 'list', done: listed.length, total: 0 });
    }
  };

  await abortable(visitAll(items, '', 0), signal);
  return joined(listed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))));
}

/**
 * Has small files share a Blob. That copies nothing, and is several times as quick to send to a worker and to read.
 * @param {Found[]} found
 */
function joined(found) {
  /** @type {Found[][]} */
  const runs = [];
  let bytes = Infinity;
  for (const one of found) {
    const size = one.file?.size ?? 0;
    if (bytes + size > JOINED_BYTES || runs[runs.length - 1].length === FILES_AT_ONCE) {
      runs.push([]);
      bytes = 0;
    }
    runs[runs.length - 1].push(one);
    bytes += size;
  }
  return runs.flatMap((run) => {
    const blob = new Blob(run.flatMap(({ file }) => (file?.size ? file : [])));
    let end = 0;
    return run.map(({ name, file, error }) => {
      const [start, size] = [end, file?.size ?? 0];
      end += size;
      return { name, blob, start, size, error };
    });
  });
}

/**
 * Rejects for a file that has gone, whose size a browser gives as 0.
 * @param {File} file
 */
async function checked(file) {
  if (file.size === 0) await file.arrayBuffer();
  return file;
}

/** @param {Item} item */
function pathOf(item) {
  return (item instanceof File && item.webkitRelativePath) || item.name;
}

/** @param {Item} item */
function isDirectory(item) {
  return 'kind' in item ? item.kind === 'directory' : 'isDirectory' in item && item.isDirectory;
}

/**
 * @param {Item} item
 * @returns {File | Promise<File>}
 */
function fileOf(item) {
  if (item instanceof File) return item;
  if ('kind' in item) return /** @type {FileSystemFileHandle} */ (item).getFile();
  return new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (item).file(resolve, reject));
}

/**
 * @param {Item} folder
 * @returns {Promise<Item[]>}
 */
async function childrenOf(folder) {
  /** @type {Item[]} */
  const children = [];
  if ('kind' in folder) {
    for await (const child of /** @type {FileSystemDirectoryHandle} */ (folder).values()) children.push(child);
    return children;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (folder).createReader();
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return children;
    for (const child of some) children.push(child);
  }
}
