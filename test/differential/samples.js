// A random value for a generated type, and its spelling in C and for the host.
//
//   sample  { type, width?, value } for a leaf, { type, elements } for an array, and
//           { type, fields: [[name, sample], …] } for a record, with anonymous members lifted.

import { cTypeName } from "./c-header.js";
import { isPadding, isRecord } from "./generator.js";

const LONG_DOUBLE_FRACTION_BITS = 112;
const LONG_DOUBLE_BIAS = 16383n;

/** Every member of a struct gets a value, and one member of a union. */
export function sampleOf(type, random, pointerBits, width) {
  if (isRecord(type)) {
    const members = type.members.filter((member) => !isPadding(member));
    const fields = (type.kind === "union" ? [random.pick(members)] : members).flatMap((member) => {
      const sample = sampleOf(member.type, random, pointerBits, member.width);
      return member.anonymous ? sample.fields : [[member.name, sample]];
    });
    return { type, fields };
  }
  if (type.kind === "array") {
    const length = type.length ?? random.between(1, 3);
    return {
      type,
      elements: Array.from({ length }, () => sampleOf(type.element, random, pointerBits)),
    };
  }
  const bits = type.kind === "pointer" ? pointerBits : type.bits;
  return { type, bits, value: leafValue(type, random, width ?? bits) };
}

function leafValue(type, random, width) {
  switch (type.kind) {
    case "integer":
    case "pointer":
      return random.integer(width, type.signed);
    case "enum":
      return random.pick(
        Object.values(type.values).filter(
          (value) => BigInt[type.base.signed ? "asIntN" : "asUintN"](width, value) === value,
        ),
      );
    case "bool":
      return random.chance(75);
    case "float":
      return type.name === "f32"
        ? Math.fround(random.between(-1e6, 1e6) / 7)
        : random.between(-1e6, 1e6) / 7;
    case "longDouble":
      return random.integer(LONG_DOUBLE_FRACTION_BITS);
    case "chars":
      return "abcdefghi".slice(0, random.between(1, type.length));
  }
}

/** What `toBytes` takes. */
export function hostValue({ type, fields, elements, bits, value }) {
  if (fields) return Object.fromEntries(fields.map(([name, field]) => [name, hostValue(field)]));
  if (elements) return elements.map(hostValue);
  if (type.kind === "longDouble") {
    const pattern = (LONG_DOUBLE_BIAS << BigInt(LONG_DOUBLE_FRACTION_BITS)) | value;
    return new Uint8Array(BigUint64Array.of(pattern, pattern >> 64n).buffer);
  }
  return typeof value === "bigint" && bits < 64 ? Number(value) : value;
}

export function cInitializer({ type, fields, elements, value }) {
  if (fields) {
    const list = fields.map(([name, field]) => `.${name} = ${cInitializer(field)}`).join(", ");
    // An atomic struct takes a value, and not a list.
    return `${type.atomic ? `(${cTypeName(type)})` : ""}{ ${list} }`;
  }
  if (elements) return `{ ${elements.map(cInitializer).join(", ")} }`;
  if (type.kind === "longDouble")
    return `0x1.${value.toString(16).padStart(LONG_DOUBLE_FRACTION_BITS / 4, "0")}p0L`;
  if (type.kind === "pointer") return `(void *)${value}ull`;
  if (type.kind === "bool") return value ? "1" : "0";
  if (typeof value !== "bigint") return JSON.stringify(value);
  const low = `${BigInt.asUintN(64, value)}ull`;
  return type.bits > 64
    ? `(unsigned __int128)${BigInt.asUintN(64, value >> 64n)}ull << 64 | ${low}`
    : low;
}

/** The leaves of a sample, each with a path such as `.m1[2].m0`. */
export function leavesOf(sample, path = "") {
  if (sample.fields)
    return sample.fields.flatMap(([name, field]) => leavesOf(field, `${path}.${name}`));
  if (sample.elements)
    return sample.elements.flatMap((element, index) => leavesOf(element, `${path}[${index}]`));
  return [{ path, ...sample }];
}
