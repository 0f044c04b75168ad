import fc from "fast-check";
import { load } from "../support/assemblyscript.js";
import { bytesAt, compileFixture, statsOf } from "./fixture.js";

export const [EXACT, IGNORE_ASCII] = [0, 1];
export const foldAscii = (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** Few characters, so that searches hit, of every width; long enough to reach the SIMD loops. */
const unit = fc.constantFrom(..."aaAbZ@[`{,,  \t\r\n\0<>&\"'~%éÉß€🦀\u00a0\u2003\ufeff");
export const texts = fc.oneof(
  fc.string({ unit, maxLength: 6 }),
  fc.string({ unit, maxLength: 120, size: "max" }),
);
export const needles = fc.string({ unit, maxLength: 2 });

/** Whole characters among pieces of characters. */
export const damagedTexts = fc
  .tuple(
    texts,
    fc.array(fc.constantFrom(0x20, 0x61, 0x80, 0x9f, 0xa0, 0xc2, 0xe2, 0xed, 0xf0, 0xff)),
    texts,
  )
  .map((parts) => Buffer.concat(parts.map((part) => Buffer.from(part))));

/** The str fixture, with ways to lay out a Str and read one that take nothing from its heap. */
export async function loadStrFixture(flags) {
  const wasm = await load(await compileFixture("str", flags));
  const [SLOTS, SLOT_SIZE] = [8, 2048];
  const slots = wasm.malloc(SLOTS * SLOT_SIZE);
  const wordsOf = (str) => new Uint32Array(wasm.memory.buffer, str, 2);
  let turn = 0;

  /** Good until seven more are made. Continuation bytes surround it, to spoil a read outside. */
  function str(text = "") {
    const slot = slots + (turn++ % SLOTS) * SLOT_SIZE;
    const bytes = Buffer.from(text);
    bytesAt(wasm, slot, SLOT_SIZE).fill(0x80).set(bytes, 16);
    wordsOf(slot).set([slot + 16, bytes.length]);
    return slot;
  }
  const bytesOf = (str) => Buffer.from(bytesAt(wasm, ...wordsOf(str)));

  return {
    wasm,
    str,
    wordsOf,
    bytesOf,
    textOf: (str) => bytesOf(str).toString(),
    /** A text argument in the form asked for, which the next call will expect. */
    argument(text, asString) {
      wasm.useStrings(asString);
      return asString ? wasm.__newString(text) : str(text);
    },
    /** The loader's own reader drops the byte order mark of a long string. */
    stringAt(address) {
      const [size] = new Uint32Array(wasm.memory.buffer, address - 4, 1);
      return Buffer.from(wasm.memory.buffer, address, size).toString("utf16le");
    },
    allocationsIn(action) {
      const before = statsOf(wasm);
      action();
      const after = statsOf(wasm);
      return after.allocs + after.reallocs - before.allocs - before.reallocs;
    },
  };
}
