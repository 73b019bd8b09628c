// Writes the search loop as WebAssembly SIMD, with every round unrolled.
import { INITIAL_STATE, NONCE_WORD, ROUND_CONSTANTS, ROUNDS } from "./puzzle.ts";
import * as wasm from "./wasm.ts";

/**
 * Takes the block's 16 words, whose nonce is the first to try, then the nonce to stop at and a mask of the bits that
 * must be zero. Gives the first nonce of the first group that holds a solution, or else the nonce to stop at.
 */
export type Kernel = (...wordsEndAndMask: number[]) => number;

const END_PARAMETER = 16;
const MASK_PARAMETER = 17;
const PARAMETERS = 18;
const LANES = 4;
/** How many rounds before its use a schedule word is made, so that its work overlaps the rounds' long chain. */
const LEAD = 4;

/** An expression on four lanes. Unless it `varies` with the nonce, it is worked out before the loop. */
interface Value {
  code: wasm.Code;
  varies?: boolean;
}

// One vector at a time: interleaving two or four spills registers on x64, and measures no faster. WebKit on x64 spends
// four instructions on each shift, yet multiplications, shuffles and scalar rotations in their place gain it nothing.
export function emitKernel(): Uint8Array<ArrayBuffer> {
  const setup: wasm.Code[] = [];
  const loop: wasm.Code[] = [];
  let locals = PARAMETERS;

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

  const nonce = wasm.getLocal(NONCE_WORD);
  const lanes = [wasm.VECTOR_CONSTANT, [0, 1, 2, 3].map((lane) => [lane, 0, 0, 0])];
  const words = Array.from({ length: 16 }, (_, at) => splat(wasm.getLocal(at)));
  words[NONCE_WORD] = keep({ code: [nonce, wasm.SPLAT, lanes, wasm.ADD], varies: true });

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

  // A lane that is all zero is a solution: return the nonce. Otherwise step on, and loop until the end.
  const misses = and(add(e, initial[7]), splat(wasm.getLocal(MASK_PARAMETER)));
  loop.push(nonce, misses.code, wasm.ALL_TRUE, wasm.I32_EQUALS_ZERO, wasm.BRANCH_IF, 1);
  loop.push(wasm.integer(LANES), wasm.I32_ADD, wasm.setLocal(NONCE_WORD));
  loop.push(nonce, wasm.getLocal(END_PARAMETER), wasm.I32_NOT_EQUAL, wasm.BRANCH_IF, 0);
  return wasm.assemble(PARAMETERS, locals - PARAMETERS, [setup, wasm.LOOP, loop, wasm.END, nonce]);
}

let kernel: Kernel | null | undefined;

/**
 * The kernel, compiled on first use unless it is given as `compiled`.
 * Null where WebAssembly or its SIMD is missing or blocked.
 */
export function loadKernel(compiled?: WebAssembly.Module): Kernel | null {
  try {
    if (kernel === undefined)
      kernel = new WebAssembly.Instance(compiled ?? new WebAssembly.Module(emitKernel())).exports.f as Kernel;
  } catch {
    kernel = null;
  }
  return kernel;
}
