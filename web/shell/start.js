// The start screen: every way to open a document. The Open dialog offers the same.

import { current, slide, view } from '../state.js';
import { openDialog } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { formatBytes, plural } from '../ui/format.js';
import { documentText } from '../ui/text.js';
import { choiceList } from './choices.js';
import { active, entryForURL, opening, show } from './documents.js';
import { chooseFiles, chooseFolder, openText } from './drop.js';
import { recentDocuments } from './recent.js';

const HEADLINE = 'A viewer for huge trees: XML, JSON and whole folders, of any size.';
const PROMISE = 'Your files stay on your computer.';
const PURPOSE = 'Copse shows a file, a folder or an archive as one tree, in which each element, field or value is a node. Browse it, search it, and make tables of it.';
const METHOD =
  'Copse cuts the tree into small pieces, called clusters. Those that are alike, such as the three marked C, are stored only once. ' +
  'So millions of nodes fit in a browser tab, and Copse goes to any of them without unpacking the rest.';

const SAMPLES = [
  { name: 'Book catalog', url: 'samples/catalog.xml', detail: 'A small XML file' },
  { name: 'Tree survey', url: 'samples/survey.json', detail: 'A JSON file of records and numbers' },
  { name: 'Go syntax trees', url: 'samples/go-syntax.copse', detail: 'A million nodes of source code' },
];

export function startScreen() {
  const element = h('div', { class: 'start' });
  const update = () => {
    // While a link opens, the start screen would only flash by.
    const hidden = current.get() !== null || opening.get()?.url !== undefined || opening.get()?.recent !== undefined;
    if (hidden) element.replaceChildren();
    else if (!element.firstChild) element.append(intro(), sources(), about());
    element.hidden = hidden;
  };
  for (const cause of [current, opening]) cause.subscribe(update);
  return element;
}

export function openSourcesDialog() {
  closeOnOpening(openDialog('Open a document', sources()));
}

function startLesson() {
  slide.set(1);
  view.set('clusters');
}

function intro() {
  return h('div', { class: 'start-intro' }, h('h2', {}, HEADLINE, ' ', h('span', {}, PROMISE)), h('p', {}, PURPOSE));
}

function about() {
  const picture = h('div', { class: 'start-picture' });
  // The words can do without it.
  import('./picture.js').then(({ clusterPicture }) => picture.append(clusterPicture()), () => picture.remove());
  const lesson = { label: 'The classroom', detail: 'A 15-minute lesson on clusters', choose: startLesson };
  return h(
    'div',
    { class: 'start-about' },
    h('figure', { class: 'card' }, h('h3', { class: 'caption' }, 'How it works'), picture, h('figcaption', {}, METHOD)),
    choiceList([lesson]),
    h('p', {}, h('a', { class: 'muted', href: 'licenses.txt', target: '_blank' }, 'Licences of included software')),
  );
}

function sources() {
  const samples = SAMPLES.map(({ name, url, detail }) => ({ label: name, detail, choose: () => show(entryForURL(url)) }));
  return h(
    'div',
    { class: 'sources' },
    dropZone(),
    siteDocuments(),
    recentDocuments(),
    h('div', {}, h('h3', { class: 'caption' }, 'Samples'), choiceList(samples)),
  );
}

function dropZone() {
  const address = h('input', {
    class: 'field',
    inputmode: 'url',
    required: true,
    spellcheck: 'false',
    autocapitalize: 'off',
    placeholder: 'https://example.org/data.xml',
    'aria-label': 'URL of a document',
  });
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    show(entryForURL(address.value.trim()));
  };
  return h(
    'div',
    { class: 'drop-zone' },
    h('p', {}, 'Drop files or a folder anywhere', h('span', { class: 'muted' }, 'XML or JSON, plain, compressed or in an archive, or a .copse file that Copse has saved')),
    h(
      'div',
      { class: 'inline' },
      h('button', { type: 'button', class: 'button primary', onclick: chooseFiles }, 'Choose files'),
      h('button', { type: 'button', class: 'button', onclick: chooseFolder }, 'Choose a folder'),
      h('button', { type: 'button', class: 'button', onclick: openPasteDialog }, 'Paste XML or JSON'),
    ),
    h('form', { class: 'inline', onsubmit }, address, h('button', { class: 'button' }, 'Open URL')),
  );
}

function openPasteDialog() {
  const text = h('textarea', { class: 'field mono', rows: 12, required: true, spellcheck: 'false', 'aria-label': 'XML or JSON' });
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    openText(text.value);
  };
  const form = h('form', { class: 'stack', onsubmit }, text, h('button', { class: 'button primary' }, 'Open'));
  closeOnOpening(openDialog('Paste XML or JSON', form));
  text.focus();
}

function siteDocuments() {
  const element = h('div', { hidden: true });
  /** @param {{documents: {name: string, url: string, nodes: number, bytes: number}[]}} site */
  const list = ({ documents }) => {
    const choices = documents.map(({ name, url, nodes, bytes }) => ({
      label: documentText(name),
      detail: `${plural(nodes, 'node')} · ${formatBytes(bytes)}`,
      choose: () => show(entryForURL(url)),
    }));
    element.append(h('h3', { class: 'caption' }, 'On this site'), choiceList(choices));
    element.hidden = choices.length === 0;
  };
  // Offline there is no list, and none of its documents could be opened.
  fetch('documents.json')
    .then((response) => response.json())
    .then(list)
    .catch(() => element.remove());
  return element;
}

/**
 * Closes a dialog once the user has gone somewhere from it.
 * @param {HTMLDialogElement} dialog
 */
function closeOnOpening(dialog) {
  for (const cause of [opening, active, view]) {
    const before = cause.get();
    const unsubscribe = cause.subscribe((now) => now && now !== before && dialog.close());
    dialog.addEventListener('close', unsubscribe);
  }
  // Choosing the document that is already on show changes nothing above.
  dialog.addEventListener('click', ({ target }) => target instanceof Element && target.closest('.choice') && dialog.close());
}
