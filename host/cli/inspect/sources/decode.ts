// A source file does not say what its encoding is.

import { encodingOf } from "../../../files/read.js";

const SAMPLE_BYTES = 1024;

/** Reads UTF-8, UTF-16 with or without a byte-order mark, and Latin-1. Undefined is not text. */
export function decodeSource(bytes: Uint8Array): string | undefined {
  const marked = encodingOf(bytes);
  const wide = marked === "utf-8" ? unmarkedUtf16(bytes) : marked;
  const text = wide ? new TextDecoder(wide).decode(bytes) : decodeNarrow(bytes);
  return text.includes("\0") ? undefined : text;
}

/** Code is mostly ASCII, so in UTF-16 most characters have a zero for their high byte. */
function unmarkedUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const isMostlyZero = (parity: number): boolean =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length > sample.length / 4;
  if (isMostlyZero(1)) return "utf-16le";
  return isMostlyZero(0) ? "utf-16be" : undefined;
}

function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Unless it streams, some versions of Node give control characters for € and curly quotes.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}
