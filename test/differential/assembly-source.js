// Generated types as `@reprC` classes, with a function for each that sets and one that checks its value.

import { isRecord } from "./generator.js";
import { leavesOf } from "./samples.js";

const POINTERS = { void: "Pointer<u8>", string: "CStr", function: "FunctionPointer" };

export function assemblySource({ enums, records, samples }) {
  return [
    `import { CStr, CharArray, FunctionPointer, InlineArray, Pointer, alignOf, sizeOf } from "linmem/assembly";`,
    `export function allocate(size: usize): usize { return heap.alloc(size); }`,
    ...enums.map(
      ({ name, values }) =>
        `enum ${name} { ${Object.entries(values)
          .map(([key, value]) => `${key} = ${value}`)
          .join(", ")} }`,
    ),
    ...records.flatMap(classesOf),
    ...samples.map(functionsOf),
  ].join("\n");
}

/** The record's class, after those of its anonymous members. */
function classesOf({ kind, name, members, packed, pack, align }) {
  const inner = members.filter(({ anonymous, type }) => anonymous && isRecord(type));
  const options = Object.entries({ union: kind === "union", packed, pack, align }).filter(
    ([, value]) => value,
  );
  const list = options.map(([key, value]) => `${key}: ${value}`).join(", ");
  return [
    ...inner.flatMap(({ type }) => classesOf(type)),
    `@reprC${list && `({ ${list} })`} class ${name} { ${members.map(fieldOf).join(" ")} }`,
  ];
}

function fieldOf({ name, type, width, align, anonymous }) {
  const lengths = [];
  let leaf = type;
  for (; leaf.kind === "array"; leaf = leaf.element) lengths.push(leaf.length ?? "null");
  if (leaf.kind === "chars") lengths.push(leaf.length);
  const decorators = [
    lengths.length > 0 && `@array(${lengths.join(", ")})`,
    leaf.hasBase && `@enumBase(${leaf.base.name})`,
    width !== undefined && `@bits(${width})`,
    align && `@aligned(${align})`,
    anonymous && "@anonymous",
  ];
  return [...decorators.filter(Boolean), `${name}: ${spell(type)};`].join(" ");
}

function spell(type) {
  if (type.kind === "array") return `InlineArray<${spell(type.element)}>`;
  if (type.kind === "chars") return "CharArray";
  if (type.kind !== "pointer") return type.name;
  if (type.to === "self") return `${type.target.name} | null`;
  return POINTERS[type.to] ?? `Pointer<${type.target.name}>`;
}

function functionsOf(sample) {
  const { name } = sample.type;
  const leaves = leavesOf(sample, "it");
  return `export const size${name} = sizeOf<${name}>();
export const align${name} = alignOf<${name}>();
export function set${name}(it: ${name}): void { ${leaves.map(assignment).join(" ")} }
export function misread${name}(it: ${name}): i32 { let count = 0; ${leaves.map((leaf) => `count += i32(${difference(leaf)});`).join(" ")} return count; }`;
}

function assignment({ path, type, value }) {
  if (type.kind === "chars") return `${path}.assign("${value}");`;
  if (type.kind === "pointer") return `${path} = changetype<${spell(type)}>(<usize>${value});`;
  return `${path} = ${value};`;
}

function difference({ path, type, value }) {
  if (type.kind === "chars") return `${path}.toString() != "${value}"`;
  if (type.kind === "pointer") return `changetype<usize>(${path}) != ${value}`;
  return `${path} != ${value}`;
}
