// Exports through which `verify` sets and gets each field with the code that a program would use.
// A value travels through 16 bytes of memory, so that no float becomes a JavaScript number.

import {
  Enum,
  NamedTypeNode,
  TypeDefinition,
  type ClassDeclaration,
  type ClassPrototype,
} from "assemblyscript";
import { PROBE_EXPORTS, type Carrier, type ProbedType } from "../binary/probe-section.js";
import { scalarBehind } from "../layout/scalars.js";
import { instanceFields } from "./class-reader.js";
import { reachableFields, type FieldType, type StructClass } from "./field-type.js";
import { CAST, LOAD, OFFSET_OF, STORE, type Generated } from "./generated.js";
import type { Survey } from "./survey.js";

/** One number within a type. */
interface Leaf {
  /** As the host's `offsetOf` takes it. */
  readonly path: string;
  /** What follows the struct in an AssemblyScript expression for it. */
  readonly access: string;
  readonly carrier: Carrier;
  readonly source: string;
}

export interface Subject {
  readonly name: string;
  readonly source: string;
  readonly isReprC: boolean;
  readonly leaves: readonly Leaf[];
}

/** A nested type is probed in full under its own name, so a large one is only sampled here. */
const MAX_NESTED_LEAVES = 64;

export function structSubject(type: StructClass): Subject {
  const leaves = leavesOf(type).map((leaf) => ({ ...leaf, path: leaf.path.slice(1) }));
  return { name: type.layout.name, source: type.source, isReprC: true, leaves };
}

/** A plain `@unmanaged` class, so that `verify` can show where it departs from a C definition. */
export function plainSubject(
  prototype: ClassPrototype,
  name: string,
  survey: Survey,
  generated: Generated,
): Subject {
  const leaves = instanceFields(prototype.declaration as ClassDeclaration).flatMap(
    (field): Leaf[] => {
      const path = field.name.text;
      let element =
        field.type instanceof NamedTypeNode
          ? survey.typeNamed(field.type.name, prototype)
          : undefined;
      const seen = new Set([element]);
      while (element instanceof TypeDefinition && !element.declaration.range.source.isNative) {
        element =
          element.typeNode instanceof NamedTypeNode
            ? survey.typeNamed(element.typeNode.name, element.parent)
            : undefined;
        if (seen.size === seen.add(element).size) return [];
      }
      const source =
        element instanceof Enum
          ? "i32"
          : element instanceof TypeDefinition
            ? element.type.toString()
            : "usize";
      const isNumber = element instanceof Enum || element instanceof TypeDefinition;
      const carrier = (isNumber ? source.replace("size", "32") : "pointer") as Carrier;
      // The accessor may be read-only, so the field is reached at the offset that asc gave it.
      return [{ path, access: "", carrier, source }];
    },
  );
  return { name, source: generated.alias(prototype), isReprC: false, leaves };
}

export function addProbes(subjects: readonly Subject[], generated: Generated): ProbedType[] {
  const dispatch = (body: (subject: Subject) => string): string =>
    `switch (type) {\n${subjects.map((subject, index) => `case ${index}: { ${body(subject)} }`).join("\n")}\n}`;
  const leafFunction =
    (statement: (subject: Subject, leaf: Leaf) => string) => (subject: Subject) => {
      const cases = subject.leaves.map(
        (leaf, index) => `case ${index}: { ${statement(subject, leaf)} return; }`,
      );
      const probe = generated.declare(
        "probe",
        (name) =>
          `export function ${name}(leaf: i32, base: usize, slot: usize): void { switch (leaf) {\n${cases.join("\n")}\n} }`,
      );
      return `${probe}(leaf, base, slot); return;`;
    };
  const parameters = "(type: i32, leaf: i32, base: usize, slot: usize): void";
  generated.exportFunction(PROBE_EXPORTS.put, `${parameters} { ${dispatch(leafFunction(put))} }`);
  generated.exportFunction(PROBE_EXPORTS.get, `${parameters} { ${dispatch(leafFunction(get))} }`);
  generated.exportFunction(
    PROBE_EXPORTS.size,
    `(type: i32): usize { ${dispatch(({ source }) => `return ${OFFSET_OF}<${source}>();`)} return 0; }`,
  );
  return subjects.map(({ name, isReprC, leaves }) => ({
    name,
    isReprC,
    leaves: leaves.map(({ path, carrier }) => ({ path, carrier })),
  }));
}

function put(subject: Subject, leaf: Leaf): string {
  const isInteger = /^[iu]\d/.test(leaf.carrier);
  const value = isInteger ? `<${leaf.source}>${LOAD}<i64>(slot)` : `${LOAD}<${leaf.source}>(slot)`;
  if (!subject.isReprC)
    return `${STORE}<${leaf.source}>(${plainAddress(subject, leaf)}, ${value});`;
  return `${CAST}<${subject.source}>(base)${leaf.access} = ${value};`;
}

/** Integers are widened, which shows a wrong sign extension too. */
function get(subject: Subject, leaf: Leaf): string {
  const value = subject.isReprC
    ? `${CAST}<${subject.source}>(base)${leaf.access}`
    : `${LOAD}<${leaf.source}>(${plainAddress(subject, leaf)})`;
  if (leaf.carrier === "pointer") return `${STORE}<u64>(slot, <u64>${CAST}<usize>(${value}));`;
  if (leaf.carrier === "u32") return `${STORE}<u64>(slot, <u64><u32>${value});`;
  return /^[iu]\d|bool/.test(leaf.carrier)
    ? `${STORE}<i64>(slot, <i64>${value});`
    : `${STORE}<${leaf.source}>(slot, ${value});`;
}

function plainAddress({ source }: Subject, { path }: Leaf): string {
  return `base + ${OFFSET_OF}<${source}>("${path}")`;
}

/** Kept, since a class that is used twice at each level is reached by exponentially many paths. */
const structLeaves = new WeakMap<FieldType, Leaf[]>();

function leavesOf(type: FieldType, isElement = false): Leaf[] {
  const within = (path: string, access: string, inner: FieldType): Leaf[] =>
    sample(leavesOf(inner, type.kind === "array")).map((leaf) => ({
      ...leaf,
      path: path + leaf.path,
      access: access + leaf.access,
    }));
  switch (type.kind) {
    case "address":
      return [{ path: "", access: "", carrier: "pointer", source: type.source }];
    case "number": {
      const carrier = (scalarBehind(type.layout) ?? type.layout).name as Carrier;
      return [{ path: "", access: "", carrier, source: isElement ? type.stored : type.source }];
    }
    case "struct": {
      const leaves =
        structLeaves.get(type) ??
        reachableFields(type.fields).flatMap(({ name, place, type }) =>
          place.name === "" ? [] : within(`.${place.name}`, `.${name}`, type),
        );
      structLeaves.set(type, leaves);
      return leaves;
    }
    case "array": {
      // The first two elements give the start and the stride, and the last gives the length.
      const length = type.length ?? 2;
      const indexes = [...new Set([0, 1, length - 1])].filter(
        (index) => index >= 0 && index < length,
      );
      return indexes.flatMap((index) => within(`[${index}]`, `[${index}]`, type.element));
    }
  }
}

function sample(leaves: Leaf[]): Leaf[] {
  const half = MAX_NESTED_LEAVES / 2;
  return leaves.length <= MAX_NESTED_LEAVES
    ? leaves
    : [...leaves.slice(0, half), ...leaves.slice(-half)];
}
