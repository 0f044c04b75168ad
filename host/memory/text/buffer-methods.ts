// Node's Buffer decodes text and finds a byte in a fraction of the time that the web's functions take.
// It is used where the runtime has it, and never imported.

export interface BufferMethods {
  /** Lossy. It keeps a leading U+FEFF. */
  decode(bytes: Uint8Array, start: number, end: number): string;
  indexOf(bytes: Uint8Array, byte: number, start: number): number;
}

interface NativeBuffer {
  readonly utf8Slice: (this: Uint8Array, start: number, end: number) => string;
  readonly indexOf: (this: Uint8Array, byte: number, start: number) => number;
}

/** Some releases take offsets as 32-bit integers. */
const MAX_LENGTH = 2 ** 31 - 1;

const methods = /* @__PURE__ */ findMethods();

/** Undefined if the runtime has none that suit these bytes. */
export function bufferMethodsFor(bytes: Uint8Array): BufferMethods | undefined {
  return methods && bytes.length <= MAX_LENGTH ? methods : undefined;
}

/** A bundler's stand-in has no `utf8Slice`, and another runtime's may not take a plain array. */
function findMethods(): BufferMethods | undefined {
  try {
    const { utf8Slice, indexOf } = globalThis.Buffer.prototype as NativeBuffer;
    const found: BufferMethods = {
      decode: (bytes, start, end) => utf8Slice.call(bytes, start, end),
      indexOf: (bytes, byte, start) => indexOf.call(bytes, byte, start),
    };
    const sample = Uint8Array.of(0, 0xef, 0xbb, 0xbf, 0xff, 0);
    const works =
      found.decode(sample, 1, 5) === "\uFEFF\uFFFD" && found.indexOf(sample, 0, 1) === 5;
    return works ? found : undefined;
  } catch {
    return undefined;
  }
}
