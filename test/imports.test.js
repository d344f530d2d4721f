import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

const WEB = new URL('../web/', import.meta.url);

test('no folder of the page imports itself through others', () => {
  const imports = new Map();
  for (const file of readdirSync(WEB, { recursive: true }).filter((name) => name.endsWith('.js'))) {
    const code = readFileSync(new URL(file, WEB), 'utf8').replace(/\/\*\*[^]*?\*\//g, ''); // Types may point anywhere.
    const [from] = file.split(path.sep);
    for (const [, target] of code.matchAll(/(?:from |import\(?\s?)'(\.[^']+)'/g)) {
      const [to] = path.join(path.dirname(file), target).split(path.sep);
      if (to !== from) imports.set(from, (imports.get(from) ?? new Set()).add(to));
    }
  }
  assert.ok(imports.get('engine').has('pack'));
  const visit = (trail) => {
    for (const next of imports.get(trail.at(-1)) ?? []) {
      assert.ok(!trail.includes(next), [...trail, next].join(' imports '));
      visit([...trail, next]);
    }
  };
  for (const folder of imports.keys()) visit([folder]);
});
