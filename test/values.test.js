import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';

import { Decoder, recognize } from '../web/inspector/encoded.js';
import { meaningOf } from '../web/inspector/meaning.js';

const noise = (length, seed = '') => createHash('shake256', { outputLength: length }).update(String(seed)).digest();
const base64 = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1'))).toString('base64');

/** Decodes a value in two chunks. */
function decode(value, cut, encoding = recognize(value, true).encoding) {
  const [decoder, bytes] = [new Decoder(encoding), new TextEncoder().encode(value)];
  return Buffer.concat([decoder.decode(bytes.subarray(0, cut)), decoder.decode(bytes.subarray(cut)), decoder.end()]);
}

test('an encoded value gives its bytes wherever it is cut', async () => {
  for (const length of [60, 61, 62]) {
    const bytes = Buffer.concat([Buffer.from('%PDF-'), noise(length)]);
    const plain = bytes.toString('base64');
    for (const value of [plain, bytes.toString('base64url'), `\n\t${plain.replace(/.{40}/g, '$&\r\n\t')}\n`]) {
      for (let cut = 0; cut <= value.length; cut++) assert.deepEqual(decode(value, cut), bytes);
    }
  }
  const addresses = [`data:;base64,${encodeURIComponent(noise(40).toString('base64'))}`, 'data:text/plain;charset=utf-8,100%25%20é%zz%4', 'data:,%%41%'];
  for (const address of addresses) {
    const want = Buffer.from(await (await fetch(address)).arrayBuffer());
    for (let cut = 0; cut <= address.length; cut++) assert.deepEqual(decode(address, cut), want);
  }
});

test('base64 that goes wrong says how', () => {
  const encoding = { skip: 0, base64: true, escaped: false };
  assert.throws(() => decode('QUJD*QUJD', 2, encoding), /has "\*" where base64 cannot/);
  assert.throws(() => decode('QUJDQ', 2, encoding), /cut off/);
});

test('a file is known by its bytes, and not by what it claims', () => {
  const cases = {
    png: base64('\x89PNG\r\n\x1a\n', noise(30)),
    jpg: `data:text/html;base64,${base64('\xff\xd8\xff\xe0', noise(30))}`,
    svg: 'data:image/png,<?xml version="1.0"?> <svg xmlns="http://www.w3.org/2000/svg"/>',
    gz: gzipSync('<a/>').toString('base64'),
    zip: base64('PK\x03\x04', noise(30)),
    txt: 'data:text/html,<script>alert(1)</script>',
    bin: noise(20).toString('base64'),
  };
  for (const [extension, value] of Object.entries(cases)) assert.equal(recognize(value, true)?.type.extension, extension, value);
  assert.equal(recognize(Buffer.from('naïve text, '.repeat(3)).toString('base64').slice(0, 39), false).text, 'naïve text, naïve text, na');
});

test('nearly all random bytes are known for base64, and ordinary values are not', () => {
  const known = Array.from({ length: 1000 }, (_, i) => recognize(noise(96, i).toString('base64'), true)).filter(Boolean);
  assert.ok(known.length > 990, `${known.length} of 1000`);
  for (const value of [
    'HKQuantityTypeIdentifierHeartRate',
    'HKQuantityTypeIdentifierEnvironmentalAudioExposureEvent2ndVersionOfIt',
    'xccdf_org_ssgproject_content_rule_sshd_disable_root_login_and_more_of_it',
    'usr/share/doc/libreoffice/examples/Program/Files/Common/Shared/Templates2',
    'The quick brown fox jumps over the lazy dog again and again and again',
    noise(32).toString('hex'),
    noise(32).toString('hex').toUpperCase(),
    'Houdeng-Goegnies',
    'ACGT'.repeat(50),
    '1234567890123456',
    '123e4567-e89b-12d3-a456-426614174000',
    'data: none, so far',
  ]) {
    assert.equal(recognize(value, true), undefined, value);
  }
});

test('a timestamp is told in the given zone, unless it has none of its own', () => {
  const told = (value) => meaningOf(value, 'America/New_York')?.text.replace(' at ', ', ');
  const instant = 'Saturday, December 30, 2023, 02:00:00 EST';
  for (const value of ['2023-12-30 08:00:00 +0100', '2023-12-30T07:00:00.123Z', '2023-12-30T12:30+05:30', '2023-12-29T23:00:00-08', 'Sat, 30 Dec 2023 07:00:00 GMT']) {
    assert.equal(told(value), instant, value);
  }
  for (const value of ['1703919600', '1703919600.5', '1703919600000']) assert.equal(told(value), `As Unix time: ${instant}`);
  assert.equal(told('2024-02-29'), 'Thursday, February 29, 2024');
  assert.equal(told('2024-02-29T01:02:03'), 'Thursday, February 29, 2024, 01:02:03');
  for (const value of ['2023-02-29', '2023-13-01', '2023-01-01T25:00', '30 Foo 2023 07:00 GMT', '1988', '17039196000', '9703919600', '']) {
    assert.equal(told(value), undefined, value);
  }
});

test('only a colour of numbers is a colour, and only http and https make a link', () => {
  for (const value of ['#c0ffee', '#FFF', 'rgba(1, 2, 3, 0.5)', 'hsl(120deg 50% 50% / 1)']) assert.equal(meaningOf(value).kind, 'colour');
  assert.equal(meaningOf(' HTTPS://bücher.example/a?b ').url.href, 'https://xn--bcher-kva.example/a?b');
  for (const value of ['#12345', 'url(a.png)', 'rgb(var(--x))', 'javascript:alert(1)', 'file:///etc/hosts', '//example.org', 'http://', 'see http://example.org', 'blob:http://example.org/a']) {
    assert.equal(meaningOf(value), undefined, value);
  }
});
