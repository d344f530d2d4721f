// Finds the features of the web platform that the page's source uses, by their names in @mdn/browser-compat-data.

import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

import ts from 'typescript';

import { root } from './copse.js';

const data = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** @param {string} feature such as "api.AbortSignal.any_static" */
function compatOf(feature) {
  return feature.split('.').reduce((group, name) => (group && Object.hasOwn(group, name) ? group[name] : undefined), data)?.__compat;
}

/**
 * Returns the version since which a browser has had a feature under its standard name, or Infinity.
 * Part of a feature counts, since the data flags as partial much that works for every common use.
 * @param {string} feature
 * @param {string} browser
 */
export function supportedSince(feature, browser) {
  const plain = [compatOf(feature).support[browser]].flat().filter((each) => !each.flags && !each.prefix && !each.alternative_name);
  const versionOf = (text) => parseFloat(String(text).replace('≤', '')) || Infinity;
  let since = Infinity;
  // The newest statement is first. An older one extends it if it ended where that began.
  for (const { version_added: added, version_removed: removed } of plain) {
    if (!removed || versionOf(removed) === since) since = Math.min(since, versionOf(added));
  }
  return since;
}

/**
 * Returns the feature that a global, or a member of one, belongs to.
 * @param {string} name such as "WebAssembly" or "AbortSignal.any_static"
 */
function featureNamed(name) {
  const inWebAssembly = name.replace(/^WebAssembly\./, '');
  const places = [`javascript.builtins.${name}`, `api.${name}`, `api.Window.${name}`, `webassembly.api.${inWebAssembly}`];
  return places.find(compatOf);
}

/** @returns {Map<string, string>} each feature, and a file that uses it */
export function featuresInUse() {
  const uses = [...inScripts('tsconfig.json'), ...inScripts('tsconfig.worker.json'), ...inStyles()];
  return new Map(uses.filter(([feature]) => feature).map(([feature, file]) => [feature, path.relative(root, file)]));
}

/** The type checker knows which names are the platform's, and of what they are members. */
function inScripts(project) {
  const { config } = ts.readConfigFile(path.join(root, project), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const uses = [];

  function visit(node) {
    const declaration = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)?.declarations?.[0];
    if (declaration && program.isSourceFileDefaultLibrary(declaration.getSourceFile())) {
      const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
      const names = isMember ? memberNames(node.parent, checker) : [node.text];
      uses.push([names.map(featureNamed).find(Boolean), node.getSourceFile().fileName]);
    }
    ts.forEachChild(node, visit);
  }

  program.getSourceFiles().filter((file) => !file.isDeclarationFile).forEach(visit);
  return uses;
}

/** Returns the names under which the data may list a.b: as a member of a itself, of its type, or of one that the type extends. */
function memberNames({ expression, name: member }, checker) {
  const namesOf = (type) => {
    if (type.isUnionOrIntersection()) return type.types.flatMap(namesOf);
    const bases = (type.target ?? type).getBaseTypes() ?? [];
    const name = checker.getApparentType(type).symbol?.name ?? '';
    return [name.replace(/^Readonly/, '').replace(/^\w+\dArray$/, 'TypedArray'), ...bases.flatMap(namesOf)];
  };
  const names = [expression.getText(), ...namesOf(checker.getTypeAtLocation(expression))].map((owner) => `${owner}.${member.text}`);
  return [`${names[0]}_static`, ...names];
}

/** For each kind of name in a style sheet, where the data may list it. */
const STYLE_NAMES = [
  [/[{;]\s*([a-z][a-z-]*):/g, (property) => [`css.properties.${property}`]],
  [/[{;]\s*([a-z][a-z-]*): ([a-z-]+)(?=;)/g, (property, keyword) => [`css.properties.${property}.${keyword}`]],
  [/\S::?([a-z][a-z-]*)|\s:([a-z][a-z-]*)/g, (attached, alone) => [`css.selectors.${attached ?? alone}`]],
  [/([a-z][a-z-]*)\(/g, (name) => ['', 'color.', 'gradient.', 'transform-function.'].map((group) => `css.types.${group}${name}`)],
  [/@([a-z-]+)/g, (rule) => [`css.at-rules.${rule}`]],
  [/\(([a-z-]+):/g, (query) => [`css.at-rules.media.${query}`]],
  [/&/g, () => ['css.selectors.nesting']],
];

function inStyles() {
  const web = path.join(root, 'web');
  const sheets = readdirSync(web, { recursive: true }).filter((name) => name.endsWith('.css'));
  return sheets.flatMap((name) => {
    const file = path.join(web, name);
    const text = readFileSync(file, 'utf8').replace(/\/\*.*?\*\//gs, '');
    return STYLE_NAMES.flatMap(([pattern, places]) => Array.from(text.matchAll(pattern), ([, ...words]) => [places(...words).find(compatOf), file]));
  });
}
