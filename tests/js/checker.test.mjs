// check.mjs on its own ground: the command line, its hash, and inputs that are too large for vectors.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { LIMITS, hex, sha256, verify } from '../../spec/check.mjs';
import { CHECKER, SCRATCH, VECTORS, agree, ohana, records, run } from './commands.mjs';
import { encode, seal } from './encoding.mjs';
import { Random } from './mutate.mjs';

const [ACCEPTED, REJECTED, DECLINED] = ['header', 'head.count-0', 'declined-head-steps'].map((name) => join(VECTORS, `${name}.ohc`));

/** Builds the tables of a proof with the names `a`, `b` and `x1`, and the sets ∅ and {a}. */
class Builder {
  nodes = [];
  indices = new Map();

  add(node) {
    const key = JSON.stringify(node);
    if (!this.indices.has(key)) this.indices.set(key, this.nodes.push(node) - 1);
    return this.indices.get(key);
  }

  name = (name) => this.add({ Var: { Free: name } });
  index = (index) => this.add({ Var: { Bound: index } });
  lam = (body) => this.add({ Lam: body });
  app = (left, right) => this.add({ App: [left, right] });
  list = (members, set) => members.reduceRight((rest, member) => this.add({ Cons: [member, rest] }), this.add({ Empty: set }));

  proof(holds, statement, rule) {
    return { names: ['a', 'b', 'x1'], sets: [[], [{ Free: 0 }]], nodes: this.nodes, steps: [{ fact: { holds, statement }, rule }] };
  }
}

const certificate = (...proofs) => seal(encode({ claims: proofs.map((proof, i) => ({ name: `c${i}`, proof })) }));

/** Applies a function this many times. */
const iterate = (times, start, next) => Array.from({ length: times }).reduce((value) => next(value), start);

test('SHA-256 is right at each length around the ends of blocks', () => {
  for (let length = 0; length < 200; length++) {
    const bytes = Buffer.from(Array.from({ length }, (_, i) => (i * 37 + length) % 256));
    const expected = createHash('sha256').update(bytes).digest('hex');
    assert.equal(hex(sha256(bytes)), expected);
    assert.equal(hex(sha256(bytes.toString('latin1'))), expected);
  }
});

test('exit codes and output are those of ohana-verify', async () => {
  const odd = 'a "b"\u001b\u0085\u2028é\\.ohc';
  writeFileSync(join(SCRATCH, odd), readFileSync(ACCEPTED));
  writeFileSync(join(SCRATCH, '-x'), readFileSync(ACCEPTED));
  const cases = [
    [0, ACCEPTED], [1, REJECTED], [3, '--json', DECLINED], [3, ACCEPTED, DECLINED], [1, DECLINED, REJECTED],
    [2, REJECTED, 'missing', ACCEPTED], [2, '.'], [2], [2, '--jason', ACCEPTED], [2, ACCEPTED, '--max-work'],
    [2, '--max-work', '-1', ACCEPTED], [3, '--max-size=0', ACCEPTED], [3, '--max-size', '1', '/dev/zero'],
    [0, odd, odd], [0, odd, odd, '--json'], [0, '--', '-x'],
  ];
  for (const [code, ...words] of cases) assert.equal((await agree(words)).code, code, words.join(' '));
  assert.equal((await agree(['-', ACCEPTED], readFileSync(REJECTED))).code, 1);
});

test('it runs through a link, from another folder', async () => {
  mkdirSync(join(SCRATCH, 'a b#%'));
  symlinkSync(CHECKER, join(SCRATCH, 'a b#%/verify'));
  for (const flags of [[], ['--preserve-symlinks']]) {
    const { code, out } = await run(process.execPath, [...flags, 'a b#%/verify', REJECTED]);
    assert.equal(code, 1);
    assert.match(out, /^rejected: /);
  }
});

test('a deep term is substituted, printed and hashed', async () => {
  const b = new Builder();
  const tower = (top) => iterate(150_000, top, (term) => b.app(b.name(0), term));
  const proof = b.proof(true, { Reduces: [b.app(b.lam(tower(b.index(0))), b.name(1)), tower(b.name(1))] }, { Reduce: [{ Head: 1 }] });
  assert.equal((await agree(['-'], certificate(proof))).code, 0);
});

test('a witness at depth n is checked without reading its n²/2 axioms or resources', async () => {
  for (const evidence of ['typing', 'resource', 'beta']) {
    assert.equal((await ohana('compare', '4 10 f (Omega f)', 'Y f', '--evidence', evidence, '-o', 'deep.ohc')).code, 0);
    assert.equal((await agree(['--max-work', '20000000', 'deep.ohc'])).code, 0, evidence);
  }
});

test('long statements are printed with the same names', async () => {
  const random = new Random(7);
  /** An expression with much sharing: each part is one of the last few. */
  function shared(leaves, combine) {
    const made = [...leaves];
    for (let i = 0; i < 60; i++) made.push(combine(() => random.pick(random.below(8) ? made.slice(-4) : made)));
    return made.at(-1);
  }
  const kinds = [
    (b) => {
      const body = shared([b.name(0), b.name(2), b.index(0), b.index(2)], (part) => (random.below(4) ? b.app(part(), part()) : b.lam(part())));
      const term = iterate(3, body, b.lam);
      return b.proof(true, { Reduces: [term, term] }, { Reduce: [] });
    },
    (b) => {
      const term = shared([b.name(0)], (part) => b.app(part(), b.list(Array.from({ length: random.below(3) }, part), 1)));
      const sum = { memory: 1, summands: [[BigInt(1 + random.below(2)), term]] };
      return b.proof(true, { NormalForm: [sum, sum] }, { ReduceSum: [[]] });
    },
    (b) => {
      const multiset = (part) => b.list(Array.from({ length: random.below(3) }, part).sort((x, y) => y - x), random.below(2));
      const result = shared([b.add('Star'), b.add({ Atom: 2 })], (part) => b.add({ Arrow: [multiset(part), part()] }));
      const environment = [{ variable: 1, types: b.list([result], 1) }];
      return b.proof(true, { Typed: { system: 'Annotated', environment, subject: b.name(1), result } }, { Derive: ['Axiom'] });
    },
  ];
  const { out } = await agree(['--json', '-'], certificate(...Array.from({ length: 150 }, (_, i) => kinds[i % 3](new Builder()))));
  assert.ok(records(out).filter(({ statement }) => statement.includes('(let T1')).length > 100);
});

test('each limit declines', () => {
  const b = new Builder();
  const self = b.lam(b.app(b.index(0), b.index(0))), growing = b.lam(b.app(b.app(b.index(0), b.index(0)), b.index(0)));
  const run = (term, move) => b.proof(true, { Reduces: [b.app(term, term), b.app(term, term)] }, { Reduce: [move] });
  const reason = (file, limits) => verify(file, { ...LIMITS, ...limits }).reason;
  const STEP = 'claim c0, step 0, rule reduce: past the limit on';
  assert.equal(reason(certificate(run(self, { Head: 9000 })), { work: 10_000 }), `${STEP} work`);
  assert.equal(reason(certificate(run(growing, 'Normalise')), { memory: 2 ** 20 }), `${STEP} memory`);
  const many = certificate(...Array(500).fill(run(self, { Head: 100 })));
  assert.equal(reason(many, {}), undefined);
  assert.equal(reason(many, { work: 10_000 }), 'past the limit on work');
  assert.equal(reason(many, { memory: 2 ** 16 }), 'past the limit on memory');
  assert.equal(reason(many, { size: many.length }), 'past the limit on size');
});
