// A layout as lines of text, and as JSON.

import { isRecord, type AnyRecord, type Field, type Layout } from "../layout/model.js";
import { displayName } from "../layout/pointers.js";
import { bitCount, rowsOf, startBit } from "../layout/rows.js";
import type { Line } from "../lines.js";
import { count } from "../phrases.js";

interface Entry {
  readonly bit: number;
  readonly bits: number;
  readonly name: string;
  /** Absent for padding. */
  readonly type?: string;
}

const KIND_NAMES: Partial<Record<Layout["kind"], string>> = { tagged: "tagged union" };

export function layoutLines(type: Layout): Line[] {
  const inferred = "alignInferred" in type && type.alignInferred ? " (inferred)" : "";
  const passing = isRecord(type) ? passingNote(type) : "";
  const facts = `  ${count(type.size, "byte")}, align ${type.align}${inferred}${passing}`;
  const title: Line = [
    `${KIND_NAMES[type.kind] ?? type.kind} `,
    ["bold", type.name],
    ["dim", facts],
  ];
  if (type.kind === "opaque") return [title, [`  ${type.reason}`]];
  if (type.kind === "enum")
    return [title, ...Object.entries(type.values).map(([name, value]) => [`  ${name} = ${value}`])];
  if (isRecord(type)) return [title, ...table(entriesOf(type.fields, type.size))];
  if (type.kind !== "tagged") return [title];
  const variants = type.variants.flatMap(({ name, discriminant, fields }): Line[] => [
    [`  ${name}`, ["dim", `  tag = ${discriminant}`]],
    ...table(entriesOf([type.tag, ...fields], type.size)),
  ]);
  return [title, ...variants];
}

function passingNote({ indirect, passedAs }: AnyRecord): string {
  if (passedAs) return `, passed as ${passedAs.name}`;
  return indirect ? ", passed by address" : "";
}

export function layoutJson(type: Layout): object {
  const { name, kind, size, align } = type;
  const inferred = "alignInferred" in type && type.alignInferred;
  const json = {
    name,
    kind,
    size,
    align,
    ...(inferred && { alignInferred: true }),
    ...(isRecord(type) && type.indirect && { indirect: true }),
    ...(isRecord(type) && type.passedAs && { passedAs: type.passedAs.name }),
    fields: isRecord(type) ? type.fields.map(fieldJson) : [],
  };
  if (type.kind === "opaque") return { ...json, reason: type.reason };
  if (type.kind === "enum") return { ...json, base: type.base.name, values: type.values };
  if (type.kind !== "tagged") return json;
  const variants = type.variants.map((variant) => ({
    ...variant,
    fields: variant.fields.map(fieldJson),
  }));
  return { ...json, fields: [fieldJson(type.tag)], variants };
}

function fieldJson({ name, offset, size, type, bits }: Field): object {
  const members =
    name === "" && isRecord(type)
      ? type.fields.map((each) => fieldJson({ ...each, offset: offset + each.offset }))
      : undefined;
  return { name, offset, size, type: displayName(type), bits, fields: members };
}

/** The members of an anonymous struct or union are shown beneath it. */
function entriesOf(fields: readonly Field[], size: number, baseBit = 0, indent = ""): Entry[] {
  return rowsOf(fields, size).flatMap((row): Entry[] => {
    if (row.kind !== "field") {
      return [
        {
          bit: baseBit + row.startBit,
          bits: row.bitCount,
          name: indent + (row.kind === "hole" ? "(hole)" : "(tail padding)"),
        },
      ];
    }
    const { name, type } = row.field;
    const place = { bit: baseBit + startBit(row.field), bits: bitCount(row.field) };
    if (name !== "" || !isRecord(type))
      return [{ ...place, name: indent + name, type: displayName(type) }];
    return [
      { ...place, name: `${indent}(anonymous)`, type: type.kind },
      ...entriesOf(type.fields, type.size, place.bit, `${indent}  `),
    ];
  });
}

function table(entries: readonly Entry[]): Line[] {
  const cells = entries.map(({ bit, bits, name, type }) => {
    const isWhole = bit % 8 === 0 && bits % 8 === 0;
    const offset = isWhole ? String(bit / 8) : `${Math.floor(bit / 8)}:${bit % 8}`;
    return { offset, size: isWhole ? String(bits / 8) : count(bits, "bit"), name, type };
  });
  const heading = { offset: "offset", size: "size", name: "field", type: "type" };
  const width = (column: "offset" | "size" | "name"): number =>
    cells.reduce((widest, cell) => Math.max(widest, cell[column].length), heading[column].length);
  const [offsetWidth, sizeWidth, nameWidth] = [width("offset"), width("size"), width("name")];
  return [heading, ...cells].map((cell): Line => {
    const start = `  ${cell.offset.padStart(offsetWidth)}  ${cell.size.padStart(sizeWidth)}  `;
    if (cell.type === undefined) return [["yellow", start + cell.name]];
    const text = `${start}${cell.name.padEnd(nameWidth)}  `;
    return cell === heading ? [["dim", text + cell.type]] : [text, ["cyan", cell.type]];
  });
}
