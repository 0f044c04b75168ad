// The source of a bit-field's getter and setter. They touch only the bytes that the field does,
// since in a packed struct the next byte may belong to something else.

import type { BitRange, Field } from "../layout/model.js";
import { scalarBehind } from "../layout/scalars.js";
import { LOAD, STORE } from "./generated.js";

/** A run of the field's bytes that one load covers. */
interface Piece {
  readonly type: string;
  readonly offset: number;
  /** How far left its bits move to reach their place in the value. Negative is to the right. */
  readonly shift: number;
  /** The field's bits within it. */
  readonly mask: bigint;
}

/** An expression of type `type` for the field of the struct at `base`. */
export function loadBits(base: string, field: Field, range: BitRange, type: string): string {
  const wordBits = field.size > 4 || field.type.size > 4 ? 64 : 32;
  const word = `u${wordBits}`;
  const joined = piecesOf(field, range)
    .map((piece) =>
      shifted(`<${word}>${LOAD}<${piece.type}>(${base}, ${piece.offset})`, piece.shift),
    )
    .join(" | ");
  const spare = wordBits - range.width;
  const isSigned = scalarBehind(field.type)!.encoding === "signed";
  if (isSigned) return `<${type}>(<i${wordBits}>((${joined}) << ${spare}) >> ${spare})`;
  return `<${type}>((${joined}) & <${word}>${hexLiteral((1n << BigInt(range.width)) - 1n)})`;
}

/** Statements that store `value`, keeping its low bits as C does. */
export function storeBits(base: string, field: Field, range: BitRange): string {
  const stores = piecesOf(field, range).map(({ type, offset, shift, mask }) => {
    const word = type === "u64" ? "u64" : "u32";
    const kept = `<${word}>${LOAD}<${type}>(${base}, ${offset}) & ~<${word}>${hexLiteral(mask)}`;
    const given = `<${word}>${shifted("<u64>value", -shift)} & <${word}>${hexLiteral(mask)}`;
    return `${STORE}<${type}>(${base}, <${type}>((${kept}) | (${given})), ${offset});`;
  });
  return stores.join(" ");
}

function piecesOf(field: Field, { offset, width }: BitRange): Piece[] {
  const fieldMask = ((1n << BigInt(width)) - 1n) << BigInt(offset);
  const pieces: Piece[] = [];
  for (let done = 0; done < field.size;) {
    const size = [8, 4, 2, 1].find((each) => each <= field.size - done)!;
    const mask = BigInt.asUintN(size * 8, fieldMask >> BigInt(done * 8));
    pieces.push({
      type: `u${size * 8}`,
      offset: field.offset + done,
      shift: done * 8 - offset,
      mask,
    });
    done += size;
  }
  return pieces;
}

function shifted(value: string, left: number): string {
  return left < 0 ? `(${value} >> ${-left})` : `(${value} << ${left})`;
}

function hexLiteral(value: bigint): string {
  return `0x${value.toString(16)}`;
}
