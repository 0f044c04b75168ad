// Writes the module again with the additions in it. Debug information is left out, since its
// offsets are the original's. The start function becomes an export, so that the runtime is ready
// before any code runs.

import { NameKind } from "../../binary/names.js";
import { Reader } from "../../binary/reader.js";
import {
  HEADER_SIZE,
  SECTION_KINDS,
  type Section,
  type SectionKind,
} from "../../binary/sections.js";
import { ValueType, type Limits } from "../../binary/imports.js";
import { printable } from "../../phrases.js";
import type { Plan } from "../analysis/plan.js";
import { Op } from "../decode/opcodes.js";
import { ExportKind, FUNCTION_TYPE, type Export } from "../decode/outline.js";
import { GLOBALS, IMPORTS, Indices, MEMORY_IMPORTS, NAMESPACE, exportName } from "./additions.js";
import type { ExportName, GlobalName } from "./additions.js";
import { writeCode } from "./code.js";
import type { Target } from "./function-writer.js";
import { Hints } from "./hints.js";
import { Origins } from "./origins.js";
import { Writer } from "./writer.js";

/** The order in which sections must come. */
const ORDER = [
  "type",
  "import",
  "function",
  "table",
  "memory",
  "tag",
  "global",
  "export",
  "element",
  "dataCount",
  "code",
  "data",
] as const;
const STALE_SECTIONS =
  /^(?:name|sourceMappingURL|external_debug_info|linking|reloc\..*|\.debug_.*|metadata\.code\..*)$/;
/** The code seldom becomes more than this many times as large. */
const GROWTH = 5;
const NO_ARGUMENTS = { params: [], results: [] };

export function rewrite(plan: Plan): {
  bytes: Uint8Array<ArrayBuffer>;
  origins: Origins;
  indices: Indices;
} {
  const { file } = plan.outline;
  const { start = 0, end = 0 } = file.section("code") ?? {};
  const out = new Writer(file.bytes.length + (GROWTH - 1) * (end - start)).copy(
    file.bytes,
    0,
    HEADER_SIZE,
  );
  const origins = new Origins();
  const target = { plan, out, origins, hints: new Hints(), indices: new Indices(plan) };

  // A dynamic linker wants its section first.
  for (const { kind, name, start, end } of file.sections)
    if (kind === "custom" && !STALE_SECTIONS.test(name)) out.copy(file.bytes, start, end);
  for (const kind of ORDER) writeSection(target, kind, file.section(kind));
  out.byte(SECTION_KINDS.indexOf("custom")).sized(() => writeNames(target));
  return { bytes: out.finish(), origins, indices: target.indices };
}

function writeSection(target: Target, kind: SectionKind, section: Section | undefined): void {
  const { plan, out } = target;
  const { outline } = plan;
  const replace = (write: () => void): void =>
    void out.byte(SECTION_KINDS.indexOf(kind)).sized(write);
  const extend = <T>(items: readonly T[], write: (item: T, index: number) => void): void =>
    replace(() => {
      copyItems(target, section, items.length);
      items.forEach(write);
    });

  switch (kind) {
    case "type":
      return extend([...Object.values(IMPORTS), NO_ARGUMENTS], ({ params, results }) => {
        out.byte(FUNCTION_TYPE);
        for (const types of [params, results]) out.vector<number>(types, (type) => out.byte(type));
      });
    case "import":
      return extend(addedImports(target), (write) => write());
    case "function": {
      const types = plan.wrappers.map(({ index }) => outline.typeIndices[index]!);
      const identify = outline.types.length + Object.keys(IMPORTS).length;
      return extend([...types, identify], (type) => out.uleb(type));
    }
    case "memory":
      if (section && plan.shadowRoute !== "memory")
        out.copy(outline.file.bytes, section.start, section.end);
      return;
    case "global":
      return extend(Object.values(GLOBALS), (type) => {
        out.byte(type).byte(1);
        (type === ValueType.i64 ? out.i64(0) : out.i32(0)).op(Op.end);
      });
    case "table":
    case "element":
      return extend([], () => {});
    case "export":
      return replace(() =>
        out.vector(exportsOf(target), ({ name, kind, index }) =>
          out.name(name).byte(kind).uleb(index),
        ),
      );
    case "code": {
      const start = out.length;
      replace(() => writeCode(target));
      const hints = target.hints.section();
      out.insert(start, hints);
      return target.origins.shift(hints.length);
    }
    default:
      if (section) out.copy(outline.file.bytes, section.start, section.end);
  }
}

function addedImports({ plan: { outline, shadowRoute }, out }: Target): (() => void)[] {
  const named = (name: string, kind: number): Writer => out.name(NAMESPACE).name(name).byte(kind);
  const memory =
    (name: string, { initial, maximum }: Pick<Limits, "initial" | "maximum">) =>
    (): void => {
      named(name, ExportKind.memory)
        .byte(maximum === undefined ? 0 : 1)
        .uleb(initial);
      if (maximum !== undefined) out.uleb(maximum);
    };
  const functions = Object.keys(IMPORTS).map(
    (name, nth) => () => void named(name, ExportKind.function).uleb(outline.types.length + nth),
  );
  if (shadowRoute !== "memory") return functions;
  const own = outline.memoryImport ? [] : [memory(MEMORY_IMPORTS.own, outline.memories[0]!)];
  return [...functions, ...own, memory(MEMORY_IMPORTS.shadow, { initial: 1 })];
}

/** Copies a list that will have `more` items, and renumbers the functions that it names. */
function copyItems(
  { plan, out, indices }: Target,
  section: Section | undefined,
  more: number,
): void {
  if (!section) return void out.uleb(more);
  const { bytes } = plan.outline.file;
  const reader = new Reader(bytes, `the ${section.kind} section`, section.contentStart);
  out.uleb(reader.uleb() + more);
  let { position } = reader;
  for (const { index, start, end } of plan.outline.references) {
    if (start < position || end > section.end) continue;
    out.copy(bytes, position, start).uleb(indices.function(index));
    position = end;
  }
  out.copy(bytes, position, section.end);
}

function exportsOf({ plan, indices }: Target): Export[] {
  const { outline, wrappers, stack } = plan;
  const { start } = outline;
  const { function: isFunction, global, memory } = ExportKind;
  const added = (name: ExportName, kind: number, index: number | undefined): Export[] =>
    index === undefined ? [] : [{ name: exportName(name), kind, index }];
  return [
    ...outline.exports.map((each) =>
      each.kind === isFunction ? { ...each, index: indices.function(each.index) } : each,
    ),
    ...added("memory", memory, 0),
    ...added("start", isFunction, start === undefined ? start : indices.function(start)),
    ...added("identify", isFunction, indices.identify),
    ...added("stackPointer", global, stack?.pointer),
    ...added("stackLow", global, stack?.lowGlobal),
    ...plan.rootGlobals.flatMap((index) => added(`global${index}`, global, index)),
    ...wrappers.flatMap((_, each) => added(`original${each}`, isFunction, indices.original(each))),
    ...Object.entries(indices.globals).flatMap(([name, index]) =>
      added(name as GlobalName, global, index),
    ),
  ];
}

/** A trace has a line for each call, so a name in it must not hold a line break. */
function writeNames({ plan, out, indices }: Target): void {
  const { module, functions } = plan.outline.names;
  const names = [...functions].sort(([a], [b]) => a - b);
  out.name("name");
  if (module) out.byte(NameKind.module).sized(() => out.name(printable(module)));
  out.byte(NameKind.functions);
  out.sized(() =>
    out.vector(names, ([index, name]) => out.uleb(indices.function(index)).name(printable(name))),
  );
}
