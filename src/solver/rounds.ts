// Writes SHA-256 on four blocks at once as WebAssembly SIMD, with every round unrolled.
// One vector at a time: interleaving two or four spills registers on x64, and measures no faster. WebKit on x64 spends
// four instructions on each shift, yet multiplications, shuffles and scalar rotations in their place gain it nothing.
import { INITIAL_STATE, ROUND_CONSTANTS, ROUNDS } from "./puzzle.ts";
import * as wasm from "./wasm.ts";

export const LANES = 4;
/** How many rounds before its use a schedule word is made, so that its work overlaps the rounds' long chain. */
const LEAD = 4;

/** An expression on four lanes. Unless it `varies` between them, it is worked out in the setup. */
interface Value {
  code: wasm.Code;
  varies?: boolean;
}

interface Rounds {
  /** Works out all that the lanes share. It need run only once. */
  setup: wasm.Code;
  /** Follows the setup, and leaves on the stack the masked bits of each digest's last word. Zero is a solution. */
  misses: wasm.Code;
  /** How many vector locals the two use. */
  vectors: number;
}

/** A vector that counts up from a parameter. */
export const countingFrom = (parameter: number): wasm.Code => [
  [wasm.getLocal(parameter), wasm.SPLAT],
  [wasm.VECTOR_CONSTANT, [0, 1, 2, 3].map((lane) => [lane, 0, 0, 0])],
  wasm.ADD,
];

/**
 * For a function whose first 16 parameters are a block's words, and whose last is the mask of the bits that must be
 * zero. `varying` gives a vector for each word that differs between the lanes.
 */
export function emitRounds(parameters: number, varying: Record<number, wasm.Code>): Rounds {
  const setup: wasm.Code[] = [];
  const loop: wasm.Code[] = [];
  let locals = parameters;

  const keep = ({ code, varies }: Value): Value => {
    (varies ? loop : setup).push(code, wasm.setLocal(locals));
    return { code: wasm.getLocal(locals++), varies };
  };
  const splat = (scalar: wasm.Code): Value => keep({ code: [scalar, wasm.SPLAT] });
  const operator =
    (opcode: wasm.Code) =>
    (...operands: Value[]): Value =>
      // Fixed operands go first, so that they fold into one.
      operands
        .sort((x, y) => Number(!!x.varies) - Number(!!y.varies))
        .reduce((x, y) => {
          const result = { code: [x.code, y.code, opcode], varies: y.varies };
          return y.varies ? result : keep(result);
        });
  const [add, and, xor] = [wasm.ADD, wasm.AND, wasm.XOR].map(operator);
  const shifts = ({ code, varies }: Value, opcode: wasm.Code, counts: number[]): Value =>
    xor(...counts.map((count) => ({ code: [code, wasm.integer(count), opcode], varies })));
  // There is no vector rotation, so each is a shift to the right and one to the left. Two short chains beat one long.
  const mix = (x: Value, right: number[], left: number[]): Value =>
    xor(shifts(x, wasm.SHIFT_RIGHT, right), shifts(x, wasm.SHIFT_LEFT, left));

  const words = Array.from({ length: 16 }, (_, at) =>
    varying[at] ? keep({ code: varying[at], varies: true }) : splat(wasm.getLocal(at)),
  );
  const initial = INITIAL_STATE.map((word) => splat(wasm.integer(word)));
  let [a, b, c, d, e, f, g, h] = initial;
  let bc = xor(b, c);
  for (let round = 0; round < ROUNDS; round++) {
    const ahead = round + LEAD;
    if (ahead >= 16 && ahead < ROUNDS) {
      const s0 = mix(words[ahead - 15], [3, 7, 18], [14, 25]);
      const s1 = mix(words[ahead - 2], [10, 17, 19], [13, 15]);
      words[ahead] = keep(add(words[ahead - 16], words[ahead - 7], s0, s1));
    }
    const constant = splat(wasm.integer(ROUND_CONSTANTS[round]));
    const t1 = keep(add(constant, words[round], h, xor(g, and(e, xor(f, g))), mix(e, [6, 11, 25], [7, 21, 26])));
    [h, g, f, e, d] = [g, f, e, keep(add(d, t1)), c];
    const ab = keep(xor(a, b));
    // A new `a` takes four rounds to reach `e`, so the last four are never needed.
    const next = round < ROUNDS - 4 ? keep(add(xor(b, and(ab, bc)), mix(a, [2, 13, 22], [10, 19, 30]), t1)) : a;
    [c, b, a, bc] = [b, a, next, ab];
  }

  const misses = and(add(e, initial[7]), splat(wasm.getLocal(parameters - 1)));
  return { setup, misses: [loop, misses.code], vectors: locals - parameters };
}
