// The parts that we use of two modules that ship no types.

declare module "gifenc" {
  interface FrameOptions {
    palette: number[][];
    colorDepth: number;
    repeat: number;
  }
  type CreateEncoder = () => {
    writeFrame(pixels: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    bytes(): Uint8Array;
  };
  const gifenc: CreateEncoder | { GIFEncoder: CreateEncoder };
  export default gifenc;
}

declare module "jpeg-js/lib/encoder.js" {
  export default function encode(
    image: { width: number; height: number; data: Uint8ClampedArray },
    quality: number,
  ): { data: Uint8Array };
}
