// The C layout rules for WebAssembly, as clang applies them. They are written here and nowhere
// else. Positions are counted in bits, because bit-fields share bytes.

import { alignUp } from "./limits.js";
import type { BitRange, Member, ScalarLayout } from "./model.js";

export interface RecordOptions {
  /** Calls pass it by address, as they do a C++ class with a destructor. It moves no member. */
  readonly indirect?: boolean;
  /** Calls pass its bytes as this number, as Rust does a union of `u32` and `i32`. */
  readonly passedAs?: ScalarLayout;
  /** `__attribute__((packed))`: members are not padded unless they ask to be. */
  readonly packed?: boolean;
  /** `#pragma pack(n)`: no member is aligned to more than this, even if it asks. */
  readonly pack?: number;
  /** `__attribute__((aligned(n)))`: the least alignment of the whole type. */
  readonly align?: number;
}

/** clang pads an `_Atomic` type of up to this many bytes, so that one instruction can move it. */
const MAX_PADDED_ATOMIC = 8;

export interface Place {
  readonly offset: number;
  readonly size: number;
  readonly bits?: BitRange;
}

export interface Measure {
  readonly size: number;
  readonly align: number;
}

export interface Arrangement extends Measure {
  /** One for each member, in order. */
  readonly places: Place[];
}

/** A member's first bit, and the alignment in bytes that it asks of its parent. */
interface Start {
  readonly bit: number;
  readonly align: number;
}

export function arrange(
  kind: "struct" | "union",
  members: readonly Member[],
  options: RecordOptions,
): Arrangement {
  let endBit = 0;
  let align = options.align ?? 1;
  const places = members.map((member): Place => {
    const { bitWidth, type } = member;
    const freeBit = kind === "union" ? 0 : endBit;
    const start =
      bitWidth === undefined
        ? startOfValue(member, freeBit, options)
        : startOfBitField(member, bitWidth, freeBit, options);
    endBit = Math.max(endBit, start.bit + (bitWidth ?? type.size * 8));
    align = Math.max(align, start.align);
    return bitWidth === undefined
      ? { offset: start.bit / 8, size: type.size }
      : placeBits(start.bit, bitWidth);
  });
  return { places, size: alignUp(Math.ceil(endBit / 8), align), align };
}

/** The size and alignment of `_Atomic(type)`. */
export function measureAtomic({ size, align }: Measure): Measure {
  if (size > MAX_PADDED_ATOMIC) return { size, align };
  const padded = 2 ** Math.ceil(Math.log2(Math.max(size, 1)));
  return { size: padded, align: padded };
}

/** The place of a bit-field that starts at `bit` of its parent. */
export function placeBits(bit: number, width: number): Required<Place> {
  const offset = bit % 8;
  return {
    offset: Math.floor(bit / 8),
    size: Math.ceil((offset + width) / 8),
    bits: { offset, width },
  };
}

function startOfValue(
  { type, minAlign = 1 }: Member,
  freeBit: number,
  options: RecordOptions,
): Start {
  const wanted = Math.max(options.packed ? 1 : type.align, minAlign);
  const align = Math.min(wanted, options.pack ?? Infinity);
  return { bit: alignUp(freeBit, align * 8), align };
}

function startOfBitField(
  member: Member,
  width: number,
  freeBit: number,
  options: RecordOptions,
): Start {
  const { type, minAlign, named } = member;
  const { packed, pack } = options;
  const natural = Math.max(type.align, minAlign ?? 1);
  // A zero-width field ignores both kinds of packing.
  if (width === 0) return { bit: alignUp(freeBit, natural * 8), align: 1 };

  // Only without packing is a field kept from straddling two units of its type.
  const straddles = (freeBit % (natural * 8)) + width > type.size * 8;
  let bit = freeBit;
  if (!packed && !pack && straddles) bit = alignUp(freeBit, natural * 8);
  else if (minAlign && minAlign <= (pack ?? Infinity)) bit = alignUp(freeBit, minAlign * 8);

  if (!named) return { bit, align: 1 };
  // For bit-fields, unlike other members, the pragma overrides the attribute.
  if (pack) return { bit, align: Math.min(natural, pack) };
  return { bit, align: packed ? (minAlign ?? 1) : natural };
}
