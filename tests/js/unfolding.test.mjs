// What the page computes, without a browser: every kind of proof unfolds, and every difference is found.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Budget, LIMITS, Proof, verify } from '../../spec/check.mjs';
import { commonUnsolvables } from '../../spec/page/evaluate.mjs';
import { proofRows } from '../../spec/page/proofs.mjs';
import { Trees } from '../../spec/page/trees.mjs';
import { ROOT, SCRATCH, VECTORS, ohana } from './commands.mjs';

const claimsIn = (path) => verify(readFileSync(path)).claims.map(({ claim }) => claim);
const open = (claim) => new Proof(claim, new Budget(LIMITS));
const vectorClaims = readdirSync(VECTORS).filter((name) => /^(?!declined-)[^.]+\.ohc$/.test(name))
  .flatMap((name) => claimsIn(join(VECTORS, name)));

async function proved(text) {
  writeFileSync(join(SCRATCH, 'claims.ohana'), text);
  const { code, err } = await ohana('prove', 'claims.ohana');
  assert.equal(code, 0, err);
  return claimsIn(join(SCRATCH, 'claims.ohc'));
}

/** The first rows of a proof, all unfolded, as lines. */
function unfolded(claim) {
  const lines = [];
  (function visit(rows) {
    for (const { tag, note, formula, rows: more } of rows) {
      if (lines.length > 300) return;
      lines.push([tag, note, formula?.trim()].filter(Boolean).join(' | '));
      if (more) visit(more());
    }
  })(proofRows(open(claim)));
  return lines;
}

const flatten = (picture) => [picture, ...picture.children.flatMap(flatten)];
const figureOf = (claim, all = []) => new Trees(open(claim), commonUnsolvables(all)).figure(4);

test('the proof of every accepted vector unfolds', () => {
  for (const claim of vectorClaims) {
    const lines = unfolded(claim);
    assert.ok(lines.length > claim.steps.length);
    assert.doesNotMatch(lines.join('\n'), /undefined|NaN|\[object|x-[0-9]/);
  }
});

test('a derivation and a trace show each step', async () => {
  const [typing, reduction] = await proved(`notation words
claim typing: |- \\x. x x : [a, [a]{u} -o b]{u} -o b
claim reduction: x (I y) ->> x y\n`);
  assert.deepEqual(unfolded(typing).slice(-2), ['(ax) | x₀ : [[a]{u} ⊸ b] ⊢ x₀ : [a]{u} ⊸ b', '(ax) | x₀ : [a] ⊢ x₀ : a']);
  assert.deepEqual(unfolded(reduction).slice(1), [
    'start | x ((λx₀. x₀) y)', '1 head step | at argument | (λx₀. x₀) y ↠ y', 'reduct | x y',
  ]);
});

test('each separation marks one place in each tree, and no other comparison does', async () => {
  const corpus = await proved(readFileSync(join(ROOT, 'tests/corpus/apart.ohana')));
  for (const claim of [...vectorClaims, ...corpus]) {
    const { holds, statement } = claim.steps.at(-1);
    if (!['Equal', 'Below'].includes(statement.is)) continue;
    const { sides, caption } = figureOf(claim);
    for (const side of sides) assert.equal(flatten(side).filter(({ differs }) => differs).length, holds ? 0 : 1, `${claim.name}: ${caption}`);
  }
});

test('a leaf is ⊥ only if the certificate proves it, or it is seen to loop', async () => {
  const claims = await proved(`notation words
let Growing = D (\\x. x (\\y. x y))
claim trees: x (Omega y) Growing (5 5 5 I I) y != x (Omega y) Growing (5 5 5 I I) (y y)
claim growing: unsolvable Growing\n`);
  const kinds = (figure) => figure.sides[0].children.map(({ kind }) => kind);
  assert.deepEqual(kinds(figureOf(claims[0])), ['bottom', 'unknown', 'unknown', 'node']);
  assert.deepEqual(kinds(figureOf(claims[0], claims)), ['bottom', 'bottom', 'unknown', 'node']);
});

test('a long path is elided in the middle', async () => {
  const [claim] = await proved('notation words\nclaim deep: 4 10 f (Omega f) != Y f\n');
  const { sides, caption } = figureOf(claim);
  assert.deepEqual(flatten(sides[0]).map(({ text }) => text), ['f', 'f', 'f', '9,995 levels not shown', 'f', 'f', '⊥']);
  assert.equal(caption, 'At depth 10,000, the left has ⊥, and the right has f with 1 argument.');
});
