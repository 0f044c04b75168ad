// Learns each entity's type, by declaring a pointer to it and reading that from the debug
// information, and each constant's value.

import { Attribute, Tag, VARIABLE_TAG } from "../binary/dwarf/constants.js";
import { DebugInfo, type Entry } from "../binary/dwarf/entries.js";
import { SIGNATURE_TAGS, readSignature } from "../binary/dwarf/signatures.js";
import { adjustedTypeOf, typeOf } from "../binary/dwarf/type-entries.js";
import type { DwarfTypes } from "../binary/dwarf/types.js";
import { WasmFile } from "../binary/sections.js";
import type { Declaration } from "../layout/declarations.js";
import { PACKING, readAnswers, type Answer } from "./answers.js";
import { DEBUG_INFO, withoutMacros, type HeaderCompiler } from "./compiler.js";
import { constantLine, readConstant } from "./constants.js";
import { NOT_CONSTANT } from "./macros.js";
import type { Entity } from "./outline.js";
import { exactTypes } from "./questions.js";

const TAGS = new Set([...SIGNATURE_TAGS, VARIABLE_TAG]);
/** Without the last, a C++ class may be only declared, and left for another file to describe. */
const FLAGS = ["-c", DEBUG_INFO, "-fstandalone-debug"];

/** One declaration for each entity. `macros` are those among them that need macros defined. */
export async function probeEntities(
  compiler: HeaderCompiler,
  entities: readonly Entity[],
  macros: ReadonlySet<Entity>,
): Promise<Declaration[]> {
  const linesOf = (wantsMacros: boolean): string[] =>
    entities.flatMap((entity, number) =>
      macros.has(entity) === wantsMacros ? probeLines(entity, number, compiler.isCpp) : [],
    );
  const source = [PACKING, ...linesOf(true), ...withoutMacros(linesOf(false))];
  const object = new WasmFile(await compiler.probe(source, FLAGS));

  const info = new DebugInfo(object, TAGS);
  const variables = [...info.entries.values()].filter(({ tag }) => tag === VARIABLE_TAG);
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const pointers = entities.map((_, number) => {
    const variable = byName.get(`linmem_${number}`) ?? byName.get(`linmem_spelled_${number}`);
    return variable && typeOf(variable);
  });
  const types = await exactTypes(
    compiler,
    info,
    pointers.filter((each) => each !== undefined),
  );
  const answers = readAnswers(object);
  return entities.map((entity, number) =>
    declarationOf(entity, pointers[number], answers.get(number), types),
  );
}

function probeLines(entity: Entity, number: number, isCpp: boolean): string[] {
  const pointer = (type: string, name = "linmem"): string =>
    `__attribute__((used)) __typeof__(${type}) *${name}_${number} = 0;`;
  switch (entity.kind) {
    case "unbound":
      return [];
    case "type":
      return [pointer(entity.spelling)];
    case "constant":
      return [`${pointer(`(${entity.name})`)} ${constantLine(number, entity.name)}`];
    case "variable":
    case "function": {
      const lines = [pointer(entity.name)];
      // An overloaded name has no one type.
      if (isCpp && entity.kind === "function")
        lines.push(pointer(entity.typeText, "linmem_spelled"));
      return lines.map((line) =>
        entity.namespaces.reduceRight((inner, name) => `namespace ${name} { ${inner} }`, line),
      );
    }
  }
}

function declarationOf(
  entity: Entity,
  pointer: Entry | undefined,
  answer: Answer | undefined,
  { layoutOf }: DwarfTypes,
): Declaration {
  const { name } = entity;
  const unbound = (reason: string): Declaration => ({ kind: "unbound", name, reason });
  if (entity.kind === "unbound") return unbound(entity.reason);
  if (entity.kind === "constant" && !answer) return unbound(NOT_CONSTANT);
  if (!pointer) return unbound("the compiler does not allow a pointer to it");
  const target = typeOf(pointer);
  if (!target) return unbound("its type is void");
  const type = layoutOf(adjustedTypeOf(pointer));

  switch (entity.kind) {
    case "type":
      return { kind: "type", name, type };
    case "constant": {
      const read = readConstant(answer!, type);
      return "value" in read ? { kind: "constant", name, ...read } : unbound(read.reason);
    }
    case "variable":
    case "function": {
      const { exportName, parameterNames } = entity;
      const symbol = { name, ...(exportName !== undefined && { exportName }) };
      if (entity.kind === "variable")
        return { kind: "variable", ...symbol, type: isText(target) ? "text" : type };
      const signature = readSignature(target, layoutOf);
      if (signature.variadic) return unbound("it takes a variable number of arguments");
      const names = signature.parameters.map((_, at) => parameterNames[at] ?? "");
      return { kind: "function", ...symbol, signature: { ...signature, names } };
    }
  }
}

/** `char[]`, of unknown length. */
function isText(type: Entry): boolean {
  if (type.tag !== Tag.array || typeOf(type)?.name !== "char") return false;
  return type.children.length === 1 && (type.children[0]!.number(Attribute.count) ?? -1) < 0;
}
