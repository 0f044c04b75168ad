// Generated types through the TypeScript API.

import * as linmem from "linmem";
import { isRecord } from "./generator.js";

/** The layout of each record, by name. `api` stands in for linmem. */
export function define({ records, pointerBits }, api = linmem) {
  const layouts = {};

  function recordOf({ kind, name, members, packed, pack, align }) {
    const entries = members.map((member) => [member.name, memberOf(member)]);
    return api[kind](name, Object.fromEntries(entries), { packed, pack, align });
  }

  function memberOf({ type, width, align, anonymous }) {
    let member = layoutOf(type);
    if (width !== undefined) member = api.bits(member, width);
    if (align) member = api.aligned(member, align);
    return anonymous ? api.anonymous(member) : member;
  }

  function layoutOf(type) {
    const plain = plainLayoutOf(type);
    if (type.typedef) return api.withAlignment(plain, type.typedef.align);
    if (!type.atomic || !isRecord(type) || plain.size > 8) return plain;
    return recordOf({ ...type, align: [1, 2, 4, 8].find((size) => size >= plain.size) });
  }

  function plainLayoutOf(type) {
    if (isRecord(type)) return layouts[type.name] ?? recordOf(type);
    if (type.kind === "array") return api.array(layoutOf(type.element), type.length);
    if (type.kind === "chars") return api.chars(type.length);
    if (type.kind === "enum") return api.enumeration(type.name, layoutOf(type.base), type.values);
    if (type.kind === "pointer")
      return pointerBits === 64 ? api.wasm64(pointerOf(type)) : pointerOf(type);
    return api[type.name];
  }

  function pointerOf({ to, target }) {
    if (to === "string") return api.cString;
    if (to === "function") return api.functionPointer;
    return api.pointer(target && (() => layoutOf(target)));
  }

  for (const record of records) layouts[record.name] = recordOf(record);
  return layouts;
}
