// Random C structs and unions, as descriptions that hold no size or offset. It does not use linmem.
//
//   record  { kind: "struct" | "union", name, members, packed?, pack?, align? }
//   member  { name, type, width?, align?, anonymous? }
//   type    a record, or { kind: "integer" | "float" | "bool" | "longDouble" | "enum" | "pointer" |
//           "chars" | "array", … }. An array without a length is flexible. A copy of a type may add
//           `atomic: true`, or `typedef: { name, align }`.

import { Random } from "./random.js";

const integer = (bits, signed) => ({
  kind: "integer",
  name: `${signed ? "i" : "u"}${bits}`,
  bits,
  signed,
});
const INTEGERS = [8, 16, 32, 64].flatMap((bits) => [integer(bits, false), integer(bits, true)]);
const WIDE_INTEGERS = [integer(128, false), integer(128, true)];
const BOOL = { kind: "bool", name: "bool", bits: 1 };
const FLOATS = [
  { kind: "float", name: "f32" },
  { kind: "float", name: "f64" },
];
const LONG_DOUBLE = { kind: "longDouble", name: "longDouble" };
const ALIGNMENTS = [1, 2, 4, 8, 16, 32, 64];
const PACKINGS = [1, 2, 4, 8, 16];
/** Only records with at most this many numbers in them are nested, which keeps values small. */
const MAX_NESTED_LEAVES = 12;

/**
 * `count` records named `T0`, `T1`, …, each using only those before it, and the enums that they use.
 * With `wide: false` there is no `__int128` or `long double`, which AssemblyScript lacks. With
 * `adjusted: true` there are `_Atomic` types and typedefs with an alignment, which it lacks too,
 * and a few small structs come first.
 */
export function generateTypes({ seed, count, wide = true, adjusted = false }) {
  const generator = new Generator(new Random(seed), wide, adjusted);
  const records = Array.from({ length: count }, (_, index) => generator.record(`T${index}`));
  return {
    enums: generator.enums,
    typedefs: generator.typedefs,
    records: [...generator.oddRecords, ...records],
  };
}

export function isRecord({ kind }) {
  return kind === "struct" || kind === "union";
}

export function isFlexible({ kind, length }) {
  return kind === "array" && length === undefined;
}

/** Unnamed bit-fields hold no value. */
export function isPadding({ anonymous, width }) {
  return Boolean(anonymous) && width !== undefined;
}

class Generator {
  #nestable = [];
  #fieldCount = 0;
  #current;
  typedefs = [];

  constructor(random, wide, adjusted) {
    this.random = random;
    this.wide = wide;
    this.adjusted = adjusted;
    this.enums = [...INTEGERS, undefined].map((base, index) => this.#enum(`E${index}`, base));
    // Of 1 to 9 bytes, which are the sizes around those that `_Atomic` pads.
    this.oddRecords = Array.from({ length: adjusted ? 9 : 0 }, (_, index) => ({
      kind: "struct",
      name: `Odd${index + 1}`,
      members: [{ name: "text", type: { kind: "chars", length: index + 1 } }],
    }));
  }

  record(name) {
    const { random } = this;
    this.#fieldCount = 0;
    const record = (this.#current = this.#head(
      name,
      random.chance(25) ? random.pick(PACKINGS) : undefined,
    ));
    record.members = this.#members(record, 0);
    if (record.kind === "struct" && random.chance(10)) {
      const element = random.chance(25) ? this.#array() : this.#element();
      record.members.push(this.#member({ type: { kind: "array", element } }));
    } else if (leafCount(record) <= MAX_NESTED_LEAVES) {
      this.#nestable.push(record);
    }
    return record;
  }

  /** Without a declared base, an enum with a negative value is an `int`. */
  #enum(name, declared) {
    const base = declared ?? integer(32, true);
    const values = {
      [`${name}_A`]: 0n,
      [`${name}_B`]: base.signed ? -1n : 1n,
      [`${name}_C`]: 100n,
    };
    return { kind: "enum", name, base, hasBase: Boolean(declared), bits: base.bits, values };
  }

  #head(name, pack) {
    const { random } = this;
    return {
      kind: random.chance(20) ? "union" : "struct",
      name,
      packed: random.chance(25),
      pack,
      align: random.chance(12) ? random.pick(ALIGNMENTS) : undefined,
    };
  }

  #members(record, depth) {
    const { random } = this;
    const bitFieldShare = random.pick([0, 30, 85]);
    const members = Array.from({ length: random.between(1, depth === 0 ? 8 : 3) }, () => {
      if (random.chance(bitFieldShare)) return this.#bitField();
      if (depth < 2 && random.chance(10)) return this.#anonymous(record, depth + 1);
      if (this.adjusted && random.chance(6)) return this.#member({ type: this.#typedef() });
      return this.#member({ type: random.chance(18) ? this.#array() : this.#element() });
    });
    // C leaves a record without a named member undefined.
    if (members.every(isPadding)) members.push(this.#member({ type: this.#element() }));
    return members;
  }

  #member(member) {
    const align = this.random.chance(8) ? this.random.pick(ALIGNMENTS) : undefined;
    return { name: `m${this.#fieldCount++}`, align, ...member };
  }

  /** It is defined inside its parent, so the parent's pragma holds for it too. */
  #anonymous(parent, depth) {
    const type = this.#head(`${this.#current.name}_${this.#fieldCount++}`, parent.pack);
    type.members = this.#members(type, depth);
    return this.#member({ type, anonymous: true, align: undefined });
  }

  #bitField() {
    const { random } = this;
    const type = random.chance(10)
      ? BOOL
      : random.chance(12)
        ? random.pick(this.enums)
        : this.#integer();
    if (random.chance(8)) return this.#member({ type, width: 0, anonymous: true });
    const width = random.chance(12) ? type.bits : random.between(1, type.bits);
    return this.#member({ type, width, anonymous: random.chance(12) });
  }

  #integer() {
    return this.random.pick(this.wide && this.random.chance(5) ? WIDE_INTEGERS : INTEGERS);
  }

  #array() {
    const { random } = this;
    let type = this.#element();
    do type = { kind: "array", element: type, length: random.between(1, 3) };
    while (random.chance(30) && leafCount(type) <= MAX_NESTED_LEAVES);
    return type;
  }

  /** Never an array's element, since its size may not be a multiple of its alignment. */
  #typedef() {
    const { random } = this;
    const isOfRecord = random.chance(60) && this.#nestable.length > 0;
    const typedef = { name: `A${this.typedefs.length}`, align: random.pick(ALIGNMENTS) };
    this.typedefs.push({ ...random.pick(isOfRecord ? this.#nestable : this.enums), typedef });
    return this.typedefs.at(-1);
  }

  #element() {
    if (!this.adjusted || !this.random.chance(10)) return this.#plainElement();
    const type = this.random.chance(40) ? this.random.pick(this.oddRecords) : this.#plainElement();
    return type.kind === "chars" || type.kind === "pointer" ? type : { ...type, atomic: true };
  }

  #plainElement() {
    const { random } = this;
    const roll = random.between(1, 100);
    if (roll <= 14 && this.#nestable.length > 0) return random.pick(this.#nestable);
    if (roll <= 26) return this.#pointer();
    if (roll <= 34) return { kind: "chars", length: random.between(1, 9) };
    if (roll <= 42) return random.pick(this.enums);
    if (roll <= 52) return random.pick(FLOATS);
    if (roll <= 58) return BOOL;
    if (roll <= 61 && this.wide) return LONG_DOUBLE;
    return this.#integer();
  }

  #pointer() {
    const to = this.random.pick(["void", "data", "self", "string", "function"]);
    if (to === "data") return { kind: "pointer", to, target: this.random.pick(INTEGERS) };
    if (to === "self")
      return {
        kind: "pointer",
        to,
        target: { kind: this.#current.kind, name: this.#current.name },
      };
    return { kind: "pointer", to };
  }
}

function leafCount(type) {
  if (type.kind === "array") return type.length * leafCount(type.element);
  return isRecord(type) ? type.members.reduce((sum, member) => sum + leafCount(member.type), 0) : 1;
}
