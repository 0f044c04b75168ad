// The classes of an AssemblyScript module, by their runtime ids. No table has their names, so they
// come from the functions that are named after a class and use its id.

import type { Layout } from "../../layout/model.js";
import { u16 } from "../../layout/scalars.js";
import { Blocks, labelsOf } from "../decode/blocks.js";
import { Expressions, originOf } from "../decode/expressions.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import { hasWholeRuntime } from "../toolchains/assemblyscript.js";
import { ClassLayouts } from "./class-layouts.js";

export interface ObjectType {
  readonly name: string;
  /** Of the object, or of each of a string's code units. */
  readonly layout?: Layout | undefined;
}

const FIXED: readonly ObjectType[] = [
  { name: "Object" },
  { name: "ArrayBuffer" },
  { name: "String", layout: u16 },
];
/** By the lowest bits of a class's flags in the runtime's table of types. */
const FAMILIES = ["TypedArray", "Array", "StaticArray", "Set", "Map"];
const WORD = 4;
const ALLOCATOR = /^~lib\/rt\/\w+\/__new$|\/in-arena\/hooks\/newObject/;
const CONSTRUCTOR = /#constructor$/;
const VISITOR = /~visit$/;
/** The file before a class's name, also in a type argument. */
const FILE_PATH = /[^<>,()|]*\//g;

export class Classes {
  /** With their files, as functions' names have them. */
  readonly #paths: ReadonlyMap<number, string | undefined>;
  readonly #layouts: ClassLayouts | undefined;
  readonly #flags: readonly number[];
  readonly #types = new Map<number, ObjectType>();

  constructor(program: Program) {
    // An optimiser merges functions that have equal code, whatever their classes.
    const isWhole = hasWholeRuntime(program);
    this.#paths = new Map([...constructed(program), ...(isWhole ? visited(program) : [])]);
    this.#layouts = isWhole ? new ClassLayouts(program) : undefined;
    this.#flags = flagsOf(program);
  }

  /** @param size That of an object of the class. */
  of(id: number, size: number): ObjectType {
    let type = FIXED[id] ?? this.#types.get(id);
    if (!type) this.#types.set(id, (type = this.#describe(id, size)));
    return id < FIXED.length || !type.layout || type.layout.size === size
      ? type
      : { name: type.name };
  }

  #describe(id: number, size: number): ObjectType {
    const path = this.#paths.get(id);
    if (path === undefined) {
      const family = FAMILIES.find((_, bit) => (this.#flags[id] ?? 0) & (1 << bit));
      return { name: family ? `${family} (class ${id})` : `class ${id}` };
    }
    const name = plainName(path);
    return { name, layout: this.#layouts?.of(path, name, size) };
  }
}

/** As the source has it. A name escapes some characters, in the way of a URL or of the text format. */
function plainName(path: string): string {
  return path
    .replace(/[%\\]([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replaceAll("~lib/string/String", "string")
    .replace(FILE_PATH, "");
}

/** The first object that a constructor allocates is its own. An id that two of them claim has no name. */
function constructed(program: Program): Map<number, string | undefined> {
  // An optimiser drops a parameter that has the same value in every call.
  const allocators = program
    .functionsNamed(ALLOCATOR)
    .filter((index) => program.outline.hasShape(index, 2, 1));
  const paths = new Map<number, string | undefined>();
  for (const index of program.functionsNamed(CONSTRUCTOR)) {
    const body = program.body(index);
    const call = body.find(Op.call).find((at) => allocators.includes(body.values[at]!));
    const [, given] = new Expressions(program.outline, body).arguments.get(call ?? -1) ?? [];
    const origin = given && originOf(given);
    if (origin?.kind !== "constant") continue;
    const id = origin.value;
    paths.set(id, paths.has(id) ? undefined : program.label(index).replace(CONSTRUCTOR, ""));
  }
  return paths;
}

/** The collector switches on an object's id, and calls the visitor of each class that has references. */
function visited(program: Program): [number, string][] {
  return program.functionsNamed(/^~lib\/rt\/__visit_members$/).flatMap((index) => {
    const body = program.body(index);
    const [table] = body.find(Op.brTable);
    if (table === undefined) return [];
    const blocks = new Blocks(body);
    const labels = labelsOf(program.outline, body, table).slice(0, -1);
    return labels.flatMap((depth, id): [number, string][] => {
      let at = blocks.around(table, depth).end + 1;
      while (body.is(at, Op.localGet)) at++;
      const name = body.is(at, Op.call) ? program.label(body.values[at]!) : "";
      return VISITOR.test(name) ? [[id, name.replace(VISITOR, "")]] : [];
    });
  });
}

/** The table is a count and then a word for each class. Only `--exportRuntime` is sure to keep it. */
function flagsOf({ outline }: Program): number[] {
  const base = outline.globals[outline.globalNamed(/(?:^|\/)__rtti_base$/) ?? -1]?.initial;
  if (base === undefined) return [];
  // An optimiser cuts runs of zeros out of the segments.
  const byteAt = (address: number): number => {
    const { bytes, address: start } =
      outline.segments.find(
        ({ bytes, address: start }) =>
          start && address >= start.value && address < start.value + bytes.length,
      ) ?? {};
    return bytes?.[address - start!.value] ?? 0;
  };
  const count = byteAt(base) | (byteAt(base + 1) << 8);
  return Array.from({ length: count }, (_, id) => byteAt(base + WORD * (id + 1)));
}
