// AssemblyScript reaches each field through an accessor that is named after it, such as
// `main/Node#get:key`. Those of a `@reprC` class are inlined, and only a source map leads to them.

import { TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import { GENERATED_SOURCE, decodeLayouts } from "../../binary/layout-section.js";
import { ModuleError, attempt } from "../../errors.js";
import { isRecord } from "../../layout/model.js";
import type { Access } from "../decode/accesses.js";
import type { Body } from "../decode/body.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import { hasWholeRuntime } from "../toolchains/assemblyscript.js";

export const ACCESSOR_NAME = /^(.+)#[gs]et:(\w+)$/;
/** The file before a class's name, also in a type argument. */
const FILE_PATH = /[^<>,]*\//g;
/** The lines that `linmem/transform` writes. */
const GENERATED_CLASS = /^class (\w+)/;
const GENERATED_ACCESSOR = /^@inline \w* [gs]et (\w+)\(/;

export interface Instruction {
  readonly body: Body;
  readonly at: number;
  readonly access: Access;
}

export function accessorFieldAt(
  program: Program,
  instruction: Instruction,
  sourceMap: string | undefined,
): string | undefined {
  // An optimiser merges functions that have equal code, whatever their classes.
  if (!hasWholeRuntime(program)) return undefined;
  const [, path, field] = ACCESSOR_NAME.exec(program.nameOf(instruction.body.index) ?? "") ?? [];
  if (path && isPlainAccessor(instruction)) return `${path.replace(FILE_PATH, "")}.${field}`;
  return sourceMap === undefined ? undefined : inlinedFieldAt(program, instruction, sourceMap);
}

/** The compiler's own start with the access, through `this`. A getter in the source has a `return`. */
export function isPlainAccessor({ body, at, access }: Instruction): boolean {
  if (!body.is(0, Op.localGet, 0)) return false;
  return access.writes ? at === 2 && body.is(1, Op.localGet, 1) : at === 1 && body.is(2, Op.end);
}

/** The layout section must agree, with a field of that name, place and size. */
function inlinedFieldAt(
  { outline }: Program,
  { body, at, access }: Instruction,
  sourceMap: string,
): string | undefined {
  const lines = generatedLinesUpTo(sourceMap, body.offsets[at]!);
  const [, name] = GENERATED_ACCESSOR.exec(lines.at(-1) ?? "") ?? [];
  const [, type] = lines.map((line) => GENERATED_CLASS.exec(line)).findLast(Boolean) ?? [];
  if (!name || !type) return undefined;
  const layouts = attempt(ModuleError, () => decodeLayouts(outline.file));
  const fields = ((layouts.ok && layouts.value) || [])
    .filter(isRecord)
    .flatMap((layout) => (layout.name.split(/[./]/).pop() === type ? layout.fields : []));
  const isRecorded = fields.some(
    (field) =>
      field.name === name && field.offset === body.values[at] && field.size === access.size,
  );
  return isRecorded ? `${type}.${name}` : undefined;
}

/** The generated source as far as an instruction's line. Empty if that is elsewhere, or not known. */
function generatedLinesUpTo(sourceMap: string, offset: number): string[] {
  try {
    const map = new TraceMap(sourceMap);
    const [start, source = -1, line = 0] = traceSegment(map, 0, offset) ?? [];
    if (start !== offset || !map.sources[source]?.endsWith(`${GENERATED_SOURCE}.ts`)) return [];
    return map.sourcesContent?.[source]?.split("\n", line + 1) ?? [];
  } catch {
    return [];
  }
}
