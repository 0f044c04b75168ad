// Declarations as short lines, which a test can hold against what it expects.

import { declarationsOf } from "../../dist/binary/declarations.js";
import { WasmFile } from "../../dist/binary/sections.js";
import { displayName } from "../../dist/layout/pointers.js";

/** A pointer that cannot be null ends with `!`. */
export function spellType(type) {
  if (!type) return "void";
  const name = type.signature ? `fn${spellSignature(type.signature)}` : displayName(type);
  return `${type.access ? `${type.access} ` : ""}${name}${type.nonNull ? "!" : ""}`;
}

function spellSignature({ parameters, names, result }) {
  const list = parameters.map((type, index) => `${spellType(type)} ${names[index]}`.trim());
  return `(${list.join(", ")}) -> ${spellType(result)}`;
}

function spellItem({ signature, type, value, reason, exportName }) {
  const text = reason ?? (signature ? spellSignature(signature) : type ? spellType(type) : value);
  return exportName ? `${text} as ${exportName}` : text;
}

/** The declarations, with each item and its spelling by name. */
export function declared(bytes, options) {
  const { target, items } = declarationsOf(new WasmFile(bytes), options);
  const byName = (of) => Object.fromEntries(items.map((item) => [item.name, of(item)]));
  return { target, items, named: byName((item) => item), spelt: byName(spellItem) };
}
