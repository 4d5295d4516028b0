// The paper's symbols, for the pictures and the unfolded proofs. They replace parts of the checker's
// own text, so that there is one printer. The statement of a claim is always shown as it was printed.

import { Printer } from '../check.mjs';

/** @import { Expr, Piece, Proof } from '../check.mjs' */

/** @type {Record<string, string>} */
const SYMBOLS = {
  '\\': 'λ', '_|_': '⊥', '|-': '⊢', '-o': '⊸', '->>': '↠', '->r': '→ᵣ', '=beta': '=ᵦ', '==': '=', '!=': '≠', '<=': '⊑',
};

/** @param {string} text */
export const typeset = (text) => text
  .replace(/\\|_\|_|\|-|-o|->>|->r|=beta|[=!<]=/g, (ascii) => SYMBOLS[ascii])
  .replace(/(?<=\bx)[0-9]+\b/g, (digits) => digits.replace(/./g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]));

/** @param {number | bigint} count @param {string} noun */
export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${Number(count) === 1 ? '' : 's'}`;

/** An expression under some binders, as a piece of text. @param {Expr} e @returns {Piece} */
export const under = (e, depth = 0) => ({ e, depth: Math.max(depth, e.free.loose), names: new Map() });

/** The most characters in one formula of a proof. */
const FORMULA_LENGTH = 1500;

export class Notation extends Printer {
  /** @param {Proof} proof @param {number} step */
  constructor(proof, step) {
    const { statement } = proof.steps[step];
    super(proof, statement.is === 'Typed' && statement.system === 'Printed');
  }

  /** @param {Piece[]} pieces */
  formula(pieces) {
    const text = this.write(pieces, FORMULA_LENGTH);
    return typeset(text.length > FORMULA_LENGTH ? `${text.slice(0, FORMULA_LENGTH)} …` : text);
  }
}
