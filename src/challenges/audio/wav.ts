/** Samples a second, in the stored voices and in the clips. */
export const SAMPLE_RATE = 8000;

const HEADER = 44;

/** A mono 8-bit PCM file from an even number of samples. Those beyond -1 to 1 are clipped. */
export function encodeWav(samples: Float32Array): Uint8Array {
  const bytes = new Uint8Array(HEADER + samples.length);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode("RIFF....WAVEfmt ....................data"));
  view.setUint32(4, bytes.length - 8, true);
  view.setUint32(16, 16, true); // Size of the format chunk
  view.setUint16(20, 1, true); // PCM
  view.setUint16(22, 1, true); // Channels
  view.setUint32(24, SAMPLE_RATE, true);
  view.setUint32(28, SAMPLE_RATE, true); // Bytes a second
  view.setUint16(32, 1, true); // Bytes a frame
  view.setUint16(34, 8, true); // Bits a sample
  view.setUint32(40, samples.length, true);

  const body = new Uint8ClampedArray(bytes.buffer, HEADER);
  for (let i = 0; i < samples.length; i++) body[i] = 128 + samples[i] * 127;
  return bytes;
}
