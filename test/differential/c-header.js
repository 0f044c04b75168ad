// Generated types as C. The text includes nothing, so it compiles without a libc.

import { isRecord } from "./generator.js";

const SCALARS = {
  u8: "unsigned char",
  i8: "signed char",
  u16: "unsigned short",
  i16: "short",
  u32: "unsigned",
  i32: "int",
  u64: "unsigned long long",
  i64: "long long",
  u128: "unsigned __int128",
  i128: "__int128",
  f32: "float",
  f64: "double",
  bool: "_Bool",
  longDouble: "long double",
};

/** @example cHeader(generateTypes({ seed: 1, count: 100 })) */
export function cHeader({ enums, typedefs, records }) {
  const typedefsOf = ({ name }) => typedefs.filter((type) => type.name === name).map(cTypedef);
  return [
    ...enums.flatMap((type) => [cEnum(type), ...typedefsOf(type)]),
    ...records.flatMap((type) => [cRecord(type), ...typedefsOf(type)]),
    "",
  ].join("\n");
}

export function cRecord(record) {
  const definition = `${recordBody(record, record.name)};`;
  return record.pack
    ? `#pragma pack(push, ${record.pack})\n${definition}\n#pragma pack(pop)`
    : definition;
}

export function cTypeName(type) {
  return isRecord(type) || type.kind === "enum" ? `${type.kind} ${type.name}` : SCALARS[type.name];
}

function cTypedef(type) {
  return `typedef ${cTypeName(type)} ${type.typedef.name} ${alignedAttribute(type.typedef.align)};`;
}

function cEnum({ name, base, hasBase, values }) {
  const list = Object.entries(values).map(([key, value]) => `${key} = ${value}`);
  return `enum ${name}${hasBase ? ` : ${cTypeName(base)}` : ""} { ${list.join(", ")} };`;
}

function recordBody({ kind, packed, align, members }, tag) {
  const head = [kind, packed && "__attribute__((packed))", alignedAttribute(align), tag];
  return `${head.filter(Boolean).join(" ")} { ${members.map(cMember).join(" ")} }`;
}

function cMember({ name, type, width, align, anonymous }) {
  if (anonymous && isRecord(type)) return `${recordBody(type)};`;
  const parts = [
    declare(type, anonymous ? "" : name),
    width !== undefined && `: ${width}`,
    alignedAttribute(align),
  ];
  return `${parts.filter(Boolean).join(" ")};`;
}

function alignedAttribute(align) {
  return align && `__attribute__((aligned(${align})))`;
}

function declare(type, declarator) {
  if (type.typedef) return `${type.typedef.name} ${declarator}`;
  if (type.atomic) return `_Atomic(${cTypeName(type)}) ${declarator}`;
  if (type.kind === "array") return declare(type.element, `${declarator}[${type.length ?? ""}]`);
  if (type.kind === "chars") return `char ${declarator}[${type.length}]`;
  if (type.kind !== "pointer") return `${cTypeName(type)} ${declarator}`.trim();
  if (type.to === "function") return `int (*${declarator})(int)`;
  if (type.to === "string") return `const char *${declarator}`;
  return `${type.target ? cTypeName(type.target) : "void"} *${declarator}`;
}
