// The benchmarks' inputs: the corpus, and generated documents and blobs, which are made once and kept.

import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';

import { run, shell } from './measure.js';

export const COPSE = path.resolve('bin/copse');
const GENERATE = path.resolve('bin/generate');

export const SHAPES = ['nested', 'flat', 'irregular'];
export const [MB, GB] = [1e6, 1e9];
/** The text with which tools/generate ends every document. */
export const LAST_TEXT = 'the very last node';

/** The commit of the release that some rows compare with. */
const RELEASE = '94fd2c9';

const CORPUS = ['kanjidic2', 'vgmplay', 'ssg', 'gtk', 'gl', 'cldr-main', 'mame-all', 'go-ast'];

const OTHERS = ['gramps', 'mime', 'office', 'api', 'languages', 'stations', 'dictionary', 'docbook', 'emoji'];

const JSON_CORPUS = ['countries.json', 'github-api.json', 'browser-compat.json', 'cities.json', 'cities.ndjson'];

/** @typedef {{name: string, path: string, size: number}} Input */

/** @returns {Input} */
const input = (name, file) => ({ name, path: file, size: statSync(file).size });

export class Inputs {
  #scale;
  /** Checksums of what the generator and the packer make today, so that older files are not taken for theirs. */
  #versions = { xml: '', json: '', blob: '' };

  /**
   * @param {string} dir
   * @param {number} scale
   */
  static async open(dir, scale) {
    const inputs = new Inputs(dir, scale);
    mkdirSync(inputs.cache, { recursive: true });
    await run('go', 'build', '-o', GENERATE, './tools/generate');
    const sample = `for shape in ${SHAPES.join(' ')}; do "$1" -shape $shape -bytes 3e6`;
    inputs.#versions = {
      xml: await shell(`${sample}; done | cksum | cut -d ' ' -f 1`, GENERATE),
      json: await shell(`"$1" -shape json -bytes 3e6 | cksum | cut -d ' ' -f 1`, GENERATE),
      blob: await shell(`${sample} | "$2" pack -; done | cksum | cut -d ' ' -f 1`, GENERATE, COPSE),
    };
    return inputs;
  }

  /** @private */
  constructor(dir, scale) {
    this.dir = path.resolve(dir);
    this.cache = path.join(this.dir, 'generated');
    this.#scale = scale;
  }

  /** @param {string} name */
  real(name) {
    return input(name, path.join(this.dir, `${name}.xml`));
  }

  corpus() {
    return CORPUS.map((name) => this.real(name));
  }

  /** Returns real XML files that are outside the corpus. */
  others() {
    return OTHERS.map((name) => this.real(`other-${name}`));
  }

  jsonCorpus() {
    return JSON_CORPUS.map((name) => input(name, path.join(this.dir, name)));
  }

  /**
   * @param {string} shape
   * @param {number} size in bytes
   */
  generated(shape, size) {
    const bytes = String(Math.ceil(size * this.#scale));
    const version = shape === 'json' ? `${this.#versions.json}.json` : `${this.#versions.xml}.xml`;
    return this.keep(`${shape}-${bytes}`, version, '"$2" -shape "$3" -bytes "$4" >"$1"', GENERATE, shape, bytes);
  }

  /** @param {Input} xml */
  blob(xml) {
    return this.keep(`${xml.name}-blob`, `${this.#versions.blob}.copse`, '"$2" pack "$3" -o "$1"', COPSE, xml.path);
  }

  /**
   * Returns the blob of a document of 100 million nodes, whose XML is not kept.
   * @param {string} shape
   */
  async manyNodes(shape) {
    const nodes = Math.ceil(100e6 * this.#scale);
    const script = '"$2" -shape "$3" -nodes "$4" | "$5" pack - -o "$1"';
    const blob = await this.keep(`${shape}-${nodes}-nodes`, `${this.#versions.blob}.copse`, script, GENERATE, shape, String(nodes), COPSE);
    return { ...blob, nodes };
  }

  /** Returns a flat document of just over 10 million rows, which have 8 nodes on average. */
  manyRows() {
    const nodes = String(Math.ceil(80.1e6 * this.#scale));
    return this.keep(`rows-${nodes}`, `${this.#versions.xml}.xml`, '"$2" -shape flat -nodes "$3" >"$1"', GENERATE, nodes);
  }

  /** Returns the release's command, built from this repository's history. */
  release() {
    const script = 'dir=$(mktemp -d) && trap \'rm -rf "$dir"\' EXIT && git clone -q --shared . "$dir" && git -C "$dir" checkout -q "$2" && make -C "$dir" build && cp "$dir/bin/copse" "$1"';
    return this.keep('release', RELEASE, script, RELEASE);
  }

  /**
   * Returns the file NAME.VERSION. If it is missing, script writes it to $1, in place of other versions.
   * @param {string} name
   * @param {string} version
   * @param {string} script
   * @param {string[]} args
   */
  async keep(name, version, script, ...args) {
    const file = path.join(this.cache, `${name}.${version}`);
    if (!existsSync(file)) {
      for (const old of readdirSync(this.cache)) if (old.startsWith(`${name}.`)) rmSync(path.join(this.cache, old));
      // Writing it out now keeps the disk quiet for the measurement that follows.
      await shell(`${script} && sync "$1"`, `${file}.part`, ...args);
      renameSync(`${file}.part`, file);
    }
    return input(name, file);
  }

  /**
   * @param {Input} xml
   * @param {'gzip' | 'bzip2' | 'xz'} program
   */
  compressed(xml, program) {
    return this.keep(`${xml.name}-${program}`, String(xml.size), '"$2" -6 <"$3" >"$1"', program, xml.path);
  }

  /**
   * Makes all that the rows will ask for, so that they need not wait.
   * @param {string[]} shapes
   */
  async prepare(shapes) {
    for (const xml of this.corpus()) await Promise.all([this.compressed(xml, 'gzip'), this.compressed(xml, 'xz')]);
    for (const shape of shapes) {
      await this.blob(await this.generated(shape, GB));
      await this.manyNodes(shape);
    }
    await this.blob(await this.manyRows());
    await this.generated(shapes[0], 20 * GB);
    await this.release();
    await this.generated('json', 5 * GB);
  }
}
