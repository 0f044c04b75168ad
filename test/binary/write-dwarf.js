// Writes DWARF 4 by hand, for types that C cannot declare.

import { moduleOfSections, uleb } from "../support/wasm-bytes.js";

const TAGS = {
  unit: 0x11,
  struct: 0x13,
  member: 0x0d,
  typedef: 0x16,
  base: 0x24,
  array: 0x01,
  subrange: 0x21,
  pointer: 0x0f,
  templateAlias: 0x43,
};
/** The code and form of each attribute. */
const ATTRIBUTES = {
  name: [0x03, 0x08],
  size: [0x0b, 0x0f],
  count: [0x37, 0x0f],
  offset: [0x38, 0x0f],
  encoding: [0x3e, 0x0f],
  type: [0x49, 0x13],
};

/** Each entry is `{ tag, children, …attributes }`. `type` is a position in `entries`. */
export function writeDwarf(entries) {
  const abbreviations = new Map();
  const info = [0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 4];
  const offsets = new Map();
  const references = [];

  function write(entry) {
    const { tag, children, ...attributes } = entry;
    const shape = [
      TAGS[tag],
      children ? 1 : 0,
      ...Object.keys(attributes).flatMap((name) => ATTRIBUTES[name]),
      0,
      0,
    ].join();
    if (!abbreviations.has(shape)) abbreviations.set(shape, abbreviations.size + 1);
    offsets.set(entry, info.length);
    info.push(abbreviations.get(shape));
    for (const [name, value] of Object.entries(attributes)) {
      if (name === "type") references.push([info.length, entries[value]]);
      info.push(
        ...(name === "name"
          ? Buffer.from(`${value}\0`)
          : name === "type"
            ? [0, 0, 0, 0]
            : uleb(value)),
      );
    }
    if (!children) return;
    children.forEach(write);
    info.push(0);
  }

  write({ tag: "unit", children: entries });
  const bytes = Buffer.from(info);
  bytes.writeUInt32LE(bytes.length - 4);
  for (const [at, target] of references) bytes.writeUInt32LE(offsets.get(target) ?? 1, at);
  const table = [...abbreviations].flatMap(([shape, code]) => [
    code,
    ...shape.split(",").map(Number),
  ]);
  return moduleOfSections({ ".debug_info": bytes, ".debug_abbrev": [...table, 0] });
}
