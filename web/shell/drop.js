// Files and folders that arrive by a chooser, by a drop anywhere, or by a paste.

import { prepareToPack } from '../engine/index.js';
import { byId, h } from '../ui/dom.js';
import { inField } from '../ui/shortcuts.js';
import { entryFor, openAsOne, openFiles, show } from './documents.js';

/** Text is kept for a reload in the tab's own storage, which has little room. */
const MAX_TEXT_BYTES = 500_000;

/** It is not in the page, where the file input is to be the only one. */
const folderInput = h('input', { type: 'file', webkitdirectory: true });

export function listenForFiles() {
  listenTo(/** @type {HTMLInputElement} */ (byId('file')), openFiles);
  listenTo(folderInput, openAsOne);

  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (!document.body.classList.contains('dropping')) prepareToPack();
    document.body.classList.add('dropping');
  });
  addEventListener('dragleave', (event) => event.relatedTarget || document.body.classList.remove('dropping'));
  addEventListener('drop', dropped);
  addEventListener('paste', pasted);
}

/**
 * @param {HTMLInputElement} input
 * @param {(files: File[]) => unknown} open
 */
function listenTo(input, open) {
  const takeChosen = () => {
    const files = [...(input.files ?? [])];
    input.value = ''; // or choosing the same file again would be no change
    if (files.length > 0) open(files);
  };
  input.addEventListener('change', takeChosen);
  takeChosen();
}

export function chooseFolder() {
  folderInput.click();
  prepareToPack();
}

export function chooseFiles() {
  byId('file').click();
  prepareToPack();
}

/** @param {string} text */
export function openText(text) {
  const name = /^\s*</.test(text) ? 'pasted.xml' : 'pasted.json'; // Only a name: the engine tells the format.
  return openMade(new File([text], name, { type: 'text/plain' }));
}

/**
 * Opens a file that the page has made, of pasted text or of a value. A little text is not worth a place in Recent.
 * @param {File} file
 */
export async function openMade(file) {
  const { name, type, size } = file;
  if (type !== 'text/plain' || size > MAX_TEXT_BYTES) return openFiles([file]);
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(await file.arrayBuffer());
  return show(entryFor({ text, name }, name));
}

/** @param {DragEvent} event */
function dropped(event) {
  document.body.classList.remove('dropping');
  const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === 'file');
  if (items.length === 0) return;
  event.preventDefault();
  const taken = items.flatMap((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? entry : (item.getAsFile() ?? []);
  });
  if (taken.every((item) => item instanceof File)) openFiles(taken);
  else openAsOne(taken);
}

/** @param {ClipboardEvent} event */
function pasted(event) {
  if (!event.clipboardData || inField(event)) return;
  const text = event.clipboardData.getData('text/plain');
  if (event.clipboardData.files.length > 0) openFiles([...event.clipboardData.files]);
  else if (/^\s*[<[{]/.test(text)) openText(text);
}
