// Four bits a sample: each code is the error of a prediction, in steps that grow and shrink with the signal.

const STEP_FACTORS = [0.85, 0.9, 0.93, 0.97, 1.2, 1.6, 2, 2.4];
const SMALLEST_STEP = 0.0005;

/** What the encoder and the decoder both track, so that they stay in agreement. */
class Predictor {
  #last = 0;
  #beforeLast = 0;
  #step = SMALLEST_STEP;

  /** The code that comes closest to `sample`. */
  codeFor(sample: number): number {
    return Math.max(0, Math.min(15, Math.floor((sample - this.#guess()) / this.#step) + 8));
  }

  /** Moves on by one code, and gives its sample. */
  advance(code: number): number {
    const sample = this.#guess() + (code - 7.5) * this.#step;
    this.#beforeLast = this.#last;
    this.#last = sample;
    this.#step = Math.max(SMALLEST_STEP, this.#step * STEP_FACTORS[code < 8 ? 7 - code : code - 8]);
    return sample;
  }

  #guess(): number {
    return 1.1 * this.#last - 0.45 * this.#beforeLast;
  }
}

/** Packs samples from -1 to 1, two to a byte. An odd last sample is dropped. */
export function encodeAdpcm(samples: Float32Array): Uint8Array {
  const predictor = new Predictor();
  const bytes = new Uint8Array(samples.length >> 1);
  for (let i = 0; i < bytes.length * 2; i++) {
    const code = predictor.codeFor(samples[i]);
    predictor.advance(code);
    bytes[i >> 1] |= i & 1 ? code : code << 4;
  }
  return bytes;
}

export function decodeAdpcm(bytes: Uint8Array): Float32Array {
  const predictor = new Predictor();
  const samples = new Float32Array(bytes.length * 2);
  for (let i = 0; i < samples.length; i++) {
    samples[i] = predictor.advance(i & 1 ? bytes[i >> 1] & 15 : bytes[i >> 1] >> 4);
  }
  return samples;
}
