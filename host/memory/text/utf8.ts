// UTF-8 in both directions, strict unless asked to be lossy.

import { StringError, ValueError } from "../../errors.js";
import { hexBytes, show } from "../../phrases.js";
import { bufferMethodsFor } from "./buffer-methods.js";
import { Decoder } from "./decoder.js";
import { isLittleEndianHost } from "../generation/generate.js";
import { FEW, decodeByLoop, encodeByLoop, fewUnits } from "./utf8-loops.js";

export interface TextOptions {
  /** Put U+FFFD in place of invalid bytes and lone surrogates, in place of throwing. */
  readonly lossy?: boolean;
}

/** The most bytes that one UTF-16 unit becomes. */
export const MAX_BYTES_PER_UNIT = 3;
/** Up to this length, a loop in JavaScript beats the call into the runtime: Node's, and a browser's. */
const [SHORT_FOR_BUFFER, SHORT] = [16, 96];
/** From this many bytes on, Buffer searches them sooner than a string searches itself. */
const LONG = 256;
const SAMPLE = 8;
/** The first byte of U+FFFD, which the runtime's encoder puts for a lone surrogate. */
const REPLACEMENT_LEAD = 0xef;
/** Up to this length, Buffer beats a decoder. Without it, so does a loop, for text that is not ASCII. */
const MEDIUM = 16_384;
/** Up to this many units, `String.fromCharCode` makes that copy sooner than a decoder. */
const MAX_ARGUMENTS = 128;

const encoder = /* @__PURE__ */ new TextEncoder();
const strictDecoder = /* @__PURE__ */ new Decoder("utf-8", { fatal: true });
const lossyDecoder = /* @__PURE__ */ new Decoder("utf-8");
const utf16Decoder = /* @__PURE__ */ new Decoder("utf-16le");
const units = /* @__PURE__ */ new Uint16Array(MEDIUM);
/** An array of each short length, to be the arguments of `String.fromCharCode`. */
const argumentLists: number[][] = [];

/** The length of `text` in UTF-8, without a NUL. A lone surrogate counts as U+FFFD. */
export function utf8Length(text: string): number {
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const point = text.codePointAt(i)!;
    length += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    if (point >= 0x10000) i++;
  }
  return length;
}

export function checkText(text: unknown, what: string): asserts text is string {
  if (typeof text === "string") return;
  throw new ValueError("INVALID_VALUE", `${what} must be a string, not ${show(text)}`);
}

/** Encodes to the start of `target`, which has room for the worst case. Returns the length. */
export function encodeUtf8(text: string, target: Uint8Array, lossy: boolean): number {
  const length = suitsLoop(text, target) ? encodeByLoop(text, target) : -1;
  if (length >= 0) return length;
  const { written } = encoder.encodeInto(text, target);
  if (!lossy) checkSurrogates(text, target, written);
  return written;
}

/** As `encodeUtf8`, for text that a NUL will end. The NUL is not part of the length. */
export function encodeForC(text: string, target: Uint8Array, lossy: boolean): number {
  const length = suitsLoop(text, target) ? encodeByLoop(text, target) : -1;
  if (length >= 0) return length;
  const { written } = encoder.encodeInto(text, target);
  if (mayHold(target, written, 0)) checkNoNul(text);
  if (!lossy) checkSurrogates(text, target, written);
  return written;
}

/** Node's encoder is quick only with ASCII, which is guessed at from how the text starts. */
function suitsLoop(text: string, target: Uint8Array): boolean {
  if (text.length <= SHORT_FOR_BUFFER) return true;
  if (text.length > SHORT) return false;
  let seen = 0;
  for (let i = 0; i < SAMPLE; i++) seen |= text.charCodeAt(i);
  return seen >= 0x80 || !bufferMethodsFor(target);
}

/** True unless a quick search shows otherwise. It writes just past `length`. */
function mayHold(bytes: Uint8Array, length: number, byte: number): boolean {
  const buffer = bufferMethodsFor(bytes);
  if (!buffer || length < LONG || length === bytes.length) return true;
  bytes[length] = byte;
  return buffer.indexOf(bytes, byte, 0) < length;
}

function checkSurrogates(text: string, encoded: Uint8Array, length: number): void {
  if (length === text.length || !mayHold(encoded, length, REPLACEMENT_LEAD) || text.isWellFormed())
    return;
  const position = text.search(/\p{Surrogate}/u);
  const message = `cannot encode ${show(text)} as UTF-8: lone surrogate at position ${position}`;
  throw new StringError("LONE_SURROGATE", message, { position });
}

function checkNoNul(text: string): void {
  const position = text.indexOf("\0");
  if (position < 0) return;
  const message = `cannot make a C string of ${show(text)}: NUL at position ${position}`;
  throw new StringError("INTERIOR_NUL", message, { position });
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number, lossy: boolean): string {
  const size = end - start;
  const buffer = size > SHORT_FOR_BUFFER && size <= MEDIUM ? bufferMethodsFor(bytes) : undefined;
  if (buffer) {
    const text = buffer.decode(bytes, start, end);
    return text.includes("\uFFFD") ? decodeNatively(bytes, start, end, lossy) : text;
  }
  const isForLoop =
    size <= SHORT || (size <= MEDIUM && isLittleEndianHost && !startsWithAscii(bytes, start));
  const length = isForLoop ? decodeByLoop(bytes, start, end, units) : -1;
  if (length < 0) return decodeNatively(bytes, start, end, lossy);
  if (length <= MAX_ARGUMENTS) return shortString(length);
  return utf16Decoder.decode(units.subarray(0, length));
}

/** A guess at the whole text, from the bytes that any text too long to be short has. */
function startsWithAscii(bytes: Uint8Array, start: number): boolean {
  let seen = 0;
  for (let i = 0; i < SHORT; i++) seen |= bytes[start + i]!;
  return seen < 0x80;
}

function shortString(length: number): string {
  if (length <= FEW) return fewUnits(units, 0, length);
  const codes = (argumentLists[length] ??= Array.from({ length }, () => 0));
  for (let i = 0; i < length; i++) codes[i] = units[i]!;
  return String.fromCharCode.apply(undefined, codes);
}

function decodeNatively(bytes: Uint8Array, start: number, end: number, lossy: boolean): string {
  const input = isPlainBuffer(bytes.buffer) ? bytes.subarray(start, end) : bytes.slice(start, end);
  if (lossy) return lossyDecoder.decode(input);
  try {
    return strictDecoder.decode(input);
  } catch (error) {
    const position = firstInvalidUtf8(input);
    if (position < 0) throw error;
    const byte = input[position]!;
    const message = `invalid UTF-8: byte 0x${hexBytes([byte])} at position ${position}; pass { lossy: true } to replace it`;
    throw new StringError("INVALID_UTF8", message, { position, byte });
  }
}

/** Browsers refuse to decode from shared and resizable buffers. */
function isPlainBuffer(buffer: ArrayBufferLike): boolean {
  return buffer instanceof ArrayBuffer && !buffer.resizable;
}

/** Where the first ill-formed sequence starts, or -1. The ranges are Unicode's table 3-7. */
export function firstInvalidUtf8(bytes: Uint8Array): number {
  for (let start = 0; start < bytes.length;) {
    const lead = bytes[start]!;
    if (lead >= 0x80 && (lead < 0xc2 || lead > 0xf4)) return start;
    const length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (let i = 1; i < length; i++) {
      const min = i > 1 ? 0x80 : lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
      const max = i > 1 ? 0xbf : lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
      const byte = bytes[start + i] ?? 0;
      if (byte < min || byte > max) return start;
    }
    start += length;
  }
  return -1;
}
