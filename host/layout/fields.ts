// Finding fields: by name through anonymous members, and by path through nested types.

import { LayoutError } from "../errors.js";
import { isFlexible } from "./arrays.js";
import { isRecord, type AnyRecord, type ArrayLayout, type Field, type Layout } from "./model.js";

/** The fields as a program names them: those of anonymous members are lifted into the parent. */
export function namedFields(fields: readonly Field[], base = 0): Field[] {
  if (base === 0 && fields.every((field) => field.name !== "")) return [...fields];
  return fields.flatMap((field) => {
    const offset = base + field.offset;
    const isAnonymous = field.name === "" && isRecord(field.type);
    return isAnonymous ? namedFields(field.type.fields, offset) : [{ ...field, offset }];
  });
}

/** The flexible array member that ends a struct, if it has one. */
export function flexibleField(type: Layout): (Field & { type: ArrayLayout }) | undefined {
  const last = type.kind === "struct" ? type.fields.at(-1) : undefined;
  return last && isFlexible(last.type) ? (last as Field & { type: ArrayLayout }) : undefined;
}

/** The field at a path such as `"points[2].x"`, with its offset from the start of `root`. */
export function fieldAt(root: AnyRecord, path: string): Field {
  let current: Field = { name: path, type: root, offset: 0, size: root.size };
  for (const step of String(path).split(/\.|(?=\[)/)) {
    const next = step.startsWith("[")
      ? elementAt(current.type, step)
      : memberAt(current.type, step);
    if (typeof next === "string") {
      const message = `${root.name} has no field "${path}": ${next}`;
      throw new LayoutError("UNKNOWN_FIELD", message, { type: root.name, path });
    }
    current = { ...next, name: path, offset: current.offset + next.offset };
  }
  return current;
}

/** The member, or why there is none. */
function memberAt(type: Layout, name: string): Field | string {
  if (!isRecord(type)) return `${type.name} has no fields`;
  const fields = namedFields(type.fields);
  const names = fields.map((field) => field.name);
  return fields[names.indexOf(name)] ?? `${type.name} has ${names.join(", ") || "no fields"}`;
}

/** The element, or why there is none. */
function elementAt(type: Layout, step: string): Field | string {
  if (type.kind !== "array") return `${type.name} is not an array`;
  const index = /^\[\d+\]$/.test(step) ? Number(step.slice(1, -1)) : NaN;
  if (!(index < (type.flexible ? Infinity : type.length)))
    return `${type.name} has no element ${step}`;
  const { element } = type;
  return { name: step, type: element, offset: index * element.size, size: element.size };
}
