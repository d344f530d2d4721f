// Files that arrive by the file chooser, by a drop anywhere, or by a paste.

import { prepareToPack } from '../engine/index.js';
import { byId } from '../ui/dom.js';
import { showError } from '../ui/notices.js';
import { inField } from '../ui/shortcuts.js';
import { entryFor, openFiles, show } from './documents.js';

/** Text is kept for a reload in the tab's own storage, which has little room. */
const MAX_TEXT_BYTES = 500_000;

export function listenForFiles() {
  const input = /** @type {HTMLInputElement} */ (byId('file'));
  const takeChosen = () => {
    const files = [...(input.files ?? [])];
    input.value = ''; // or choosing the same file again would be no change
    if (files.length > 0) openFiles(files);
  };
  input.addEventListener('change', takeChosen);
  takeChosen();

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
  const folders = items.filter((item) => item.webkitGetAsEntry()?.isDirectory);
  const files = items.flatMap((item) => (folders.includes(item) ? [] : (item.getAsFile() ?? [])));
  if (files.length > 0) openFiles(files);
  if (folders.length > 0) {
    const title = `Could not open ${folders[0].webkitGetAsEntry()?.name}`;
    showError('This is a folder, not a file. Drop the files inside it, or a zip of it.', { title });
  }
}

/** @param {ClipboardEvent} event */
function pasted(event) {
  if (!event.clipboardData || inField(event)) return;
  const text = event.clipboardData.getData('text/plain');
  if (event.clipboardData.files.length > 0) openFiles([...event.clipboardData.files]);
  else if (/^\s*[<[{]/.test(text)) openText(text);
}
