// Names the field that an instruction accesses. Nothing is read until a finding asks, and where the
// sources are in doubt there is no name.

import { unlessCorrupt } from "../../binary/dwarf/corruption.js";
import { INFO_SECTION } from "../../binary/dwarf/entries.js";
import { accessOf, type Access } from "../decode/accesses.js";
import type { Body } from "../decode/body.js";
import { Expressions } from "../decode/expressions.js";
import type { Program } from "../decode/program.js";
import { accessorFieldAt } from "./assemblyscript-fields.js";
import { ValueTypes } from "./value-types.js";

/**
 * Such as `Node.key`. Undefined also where the instruction is no load or store of this size.
 * @param offset Where the instruction is in the file.
 */
export function fieldNameAt(
  program: Program,
  offset: number,
  size: number,
  sourceMap?: string,
): string | undefined {
  const index = program.outline.functionAt(offset);
  if (!program.isDefined(index)) return undefined;
  const body = program.body(index);
  const at = body.at(offset);
  const access = accessOf(body.codes[at] ?? 0);
  if (access?.size !== size) return undefined;
  if (!program.outline.file.custom(INFO_SECTION))
    return accessorFieldAt(program, { body, at, access }, sourceMap);
  return unlessCorrupt(() => dwarfFieldAt(program, body, at, access));
}

function dwarfFieldAt(
  program: Program,
  body: Body,
  at: number,
  access: Access,
): string | undefined {
  const { outline } = program;
  const expressions = new Expressions(outline, body);
  const shape = { size: access.size, isFloat: access.name.startsWith("f") };
  const paths = new ValueTypes(outline, expressions, at)
    .membersAt(expressions.addresses.get(at)!, shape)
    .filter(({ name }) => name);
  // `Point.x` and `Shape.centre.x` agree, and the second says more.
  if (new Set(paths.map(({ member }) => member)).size !== 1) return undefined;
  const depthOf = (name: string): number => name.split(".").length;
  return paths.map(({ name }) => name!).sort((a, b) => depthOf(b) - depthOf(a))[0];
}
