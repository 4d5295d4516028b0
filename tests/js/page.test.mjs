// The page of `ohana archive`, opened from a file in headless Chromium. CHROMIUM names the browser if
// it is not on PATH.

import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { ROOT, SCRATCH, VECTORS, agree, ohana, records } from './commands.mjs';

const FLAGS = ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
const MARKUP = '</title><img src=x onerror=alert(1)>&amp; {{CERTIFICATE}}';

let browser, paper;

/** Archives a claims file. */
async function archive(claimsFile, name) {
  const { code, err } = await ohana('archive', claimsFile, '-o', name, '--title', MARKUP);
  assert.equal(code, 0, err);
  const folder = join(SCRATCH, name);
  return { page: join(folder, 'index.html'), certificate: join(folder, readdirSync(folder).find((file) => file.endsWith('.ohc'))) };
}

before(async () => {
  const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name))).find(existsSync);
  assert.ok(executablePath, 'Chromium is not on PATH: install it, or set CHROMIUM');
  browser = await chromium.launch({ executablePath, args: FLAGS, chromiumSandbox: process.getuid?.() !== 0 });
  paper = await archive(join(ROOT, 'examples/paper.ohana'), 'paper');
});

after(() => browser?.close());

/** Opens a page offline, and gives it to a test. There must be no error, dialog or request. */
async function visit(path, use, { width = 1100, hash = '', prepare = '' } = {}) {
  const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
  const url = pathToFileURL(path).href, faults = [];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('dialog', (dialog) => faults.push(dialog.message()));
  page.on('request', (request) => request.url() === url || faults.push(request.url()));
  await page.addInitScript(prepare);
  await page.goto(url + hash);
  await use(page);
  assert.equal(await page.locator('.trouble').count(), 0);
  assert.deepEqual(faults, []);
  await page.close();
}

const verdictOf = (page) => page.locator('#verdict:not([data-verdict=checking])').getAttribute('data-verdict');

const claimsOn = (page) => page.locator('.claim').evaluateAll((cards) => cards.map((card) => ({
  name: card.querySelector('h3').textContent,
  verdict: 'verified',
  statement: card.querySelector('.statement').textContent,
  digest: card.querySelector('.digest code').textContent,
})));

const claimsOf = async (path) => records((await agree(['--json', path])).out);

const drop = (page, name, bytes) => page.evaluate(([fileName, contents]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(contents)], fileName));
  document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
}, [name, [...bytes]]);

/** A claim's card, once its trees are drawn. */
async function drawn(page, name) {
  const card = page.locator(`#claim-${name}`);
  await card.scrollIntoViewIfNeeded();
  await card.locator('.trees').waitFor();
  return card;
}

test('it shows the statements and digests of ohana-verify', () => visit(paper.page, async (page) => {
  assert.equal(await verdictOf(page), 'accepted');
  assert.equal(page.workers().length, 0);
  assert.equal(await page.locator('h1').textContent(), MARKUP);
  assert.deepEqual(await claimsOn(page), await claimsOf(paper.certificate));
}));

test('a long check runs in a worker, or in the page where there is none', async () => {
  writeFileSync(join(SCRATCH, 'long.ohana'), 'claim long: 4 10 I D != I\nclaim streams: E<x> != O<x>');
  const long = await archive('long.ohana', 'long');
  for (const [prepare, workers] of [['', 1], ['delete window.Worker', 0]]) {
    await visit(long.page, async (page) => {
      assert.equal(await verdictOf(page), 'accepted');
      assert.equal(page.workers().length, workers);
      // This certificate proves nothing unsolvable, so the page has seen the loops itself.
      const card = await drawn(page, 'streams');
      assert.deepEqual(await card.locator('.side').last().locator('g.bottom').allTextContents(), ['⊥{x}', '⊥∅', '⊥{x}']);
    }, { prepare });
  }
});

test('it marks the difference, and fits a phone', () => visit(paper.page, async (page) => {
  const card = await drawn(page, 'even_odd');
  assert.deepEqual(await card.locator('.differs').allTextContents(), ['∅', '{x}']);
  assert.deepEqual(await card.locator('.side').first().locator('g.bottom').allTextContents(), ['⊥∅', '⊥{x}', '⊥∅']);
  await card.getByText('Draw more').click();
  await card.getByText('λx₅. x₅').first().waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
}, { width: 360 }));

test('a proof is unfolded only when it is opened', () => visit(paper.page, async (page) => {
  const card = await drawn(page, 'curry_turing');
  assert.equal(await page.locator('.row').count(), 0);
  await card.locator('.proof > summary').click();
  await card.getByText('by the rule cyclic').waitFor();
  assert.equal(await page.locator('.row').count(), 1);
  await card.getByText('Unfold more').click();
  await card.getByText('an instance of equation').first().waitFor();
}));

test('a damaged certificate is rejected, and no statement is shown', async () => {
  const bytes = readFileSync(paper.certificate), damaged = Buffer.from(bytes);
  damaged[100] ^= 1;
  for (const [text, verdict] of [[damaged.toString('base64'), 'rejected'], ['not base64!', 'failed']]) {
    writeFileSync(join(SCRATCH, 'damaged.html'), readFileSync(paper.page, 'utf8').replace(bytes.toString('base64'), text));
    await visit(join(SCRATCH, 'damaged.html'), async (page) => {
      assert.equal(await verdictOf(page), verdict);
      assert.deepEqual(await claimsOn(page), []);
    });
  }
});

test('a dropped or chosen file takes the place of the embedded one', () => visit(paper.page, async (page) => {
  await verdictOf(page);
  const name = `${MARKUP}.ohc`, other = join(VECTORS, 'header.ohc');
  await drop(page, name, readFileSync(other));
  assert.equal(await verdictOf(page), 'accepted');
  assert.deepEqual(await claimsOn(page), await claimsOf(other));
  assert.deepEqual(await page.locator('h1, #file-name').allTextContents(), [name, name]);
  for (const file of ['head.count-0.ohc', 'declined-newer-version.ohc']) {
    const [{ verdict, reason }] = await claimsOf(join(VECTORS, file));
    await page.locator('#chooser').setInputFiles(join(VECTORS, file));
    assert.equal(await verdictOf(page), verdict);
    assert.equal(await page.locator('#verdict-detail code').textContent(), reason);
    assert.deepEqual(await claimsOn(page), []);
  }
  // The second file comes while the first, which is slow, is still being checked.
  await drop(page, 'slow.ohc', readFileSync(join(VECTORS, 'declined-exponential-term.ohc')));
  await page.locator('#back').click();
  assert.equal(await verdictOf(page), 'accepted');
  assert.equal(await page.title(), MARKUP);
  assert.deepEqual(await claimsOn(page), await claimsOf(paper.certificate));
}));

test('a thousand claims come in batches, and each can be found and linked', async () => {
  writeFileSync(join(SCRATCH, 'many.ohana'), `notation words\n${Array.from({ length: 1000 }, (_, i) => `claim c${i}: Y f${i} != Y g\n`).join('')}`);
  const many = await archive('many.ohana', 'many');
  await visit(many.page, async (page) => {
    await page.locator('#claim-c70 .trees').waitFor();
    assert.equal(await page.locator('.claim').count(), 71);
    assert.ok(await page.locator('.trees').count() < 20);
    const last = (await claimsOf(many.certificate)).at(-1);
    await page.locator('#filter').fill(last.digest.slice(0, 16));
    assert.deepEqual(await claimsOn(page), [last]);
  }, { hash: '#claim-c70' });
});
