// All that the checker needs to know of a module, apart from its code.

import { ValueType, readImports, readLimits, readMemories } from "../../binary/imports.js";
import { readValueType, type Import, type Limits } from "../../binary/imports.js";
import { readNames, type Names } from "../../binary/names.js";
import { Reader } from "../../binary/reader.js";
import type { WasmFile } from "../../binary/sections.js";
import { ModuleError } from "../../errors.js";
import { lastAtMost } from "../../sorted.js";
import { readImmediates, readOpcode, usesGarbageCollector } from "./immediates.js";
import { Op } from "./opcodes.js";

export const ExportKind = { function: 0, table: 1, memory: 2, global: 3 } as const;
export const FUNCTION_TYPE = 0x60;
/** A recursive group, the two kinds of subtype, an array and a struct. */
const GC_TYPE_FORMS = [0x4e, 0x4f, 0x50, 0x5e, 0x5f];
const TABLE_WITH_INITIALISER = 0x40;
const SegmentFlag = { passive: 1, namesTarget: 2, expressions: 4 } as const;

export interface Signature {
  readonly params: readonly number[];
  readonly results: readonly number[];
}

export interface Export {
  readonly name: string;
  readonly kind: number;
  readonly index: number;
}

export interface Global {
  readonly isI32: boolean;
  readonly mutable: boolean;
  /** Unless it is imported or computed. */
  readonly initial?: number;
  readonly importedAs?: string;
}

/** A function's index in a table, an element or a global's value, and where it is in the file. */
export interface FunctionReference {
  readonly index: number;
  readonly start: number;
  readonly end: number;
}

/** A constant, added to a global if it names one. */
export interface Constant {
  readonly value: number;
  readonly global?: number;
}

export interface Segment {
  readonly bytes: Uint8Array;
  /** Absent if the module copies it in as it runs. */
  readonly address: Constant | undefined;
}

export class Outline {
  readonly names: Names;
  readonly imports: readonly Import[];
  readonly importedFunctions: readonly Import[];
  readonly exports: readonly Export[];
  readonly memories: readonly Limits[];
  readonly memoryImport: Import | undefined;
  readonly types: readonly Signature[];
  /** Of every function, imported ones first. */
  readonly typeIndices: readonly number[];
  readonly globals: readonly Global[];
  /** In the order of the file. */
  readonly references: FunctionReference[] = [];
  readonly segments: readonly Segment[];
  /** The span of the data segments that have a constant address. */
  readonly data: { start: number; end: number } | undefined;
  readonly start: number | undefined;
  readonly #code: readonly { start: number; end: number }[];
  readonly #exportNames = new Map<number, string>();

  constructor(readonly file: WasmFile) {
    this.types = file.items("type", readSignature);
    const imports = (this.imports = readImports(file));
    this.names = readNames(file);
    this.importedFunctions = imports.filter(({ kind }) => kind === "function");
    this.exports = file.items("export", (reader) => ({
      name: reader.name(),
      kind: reader.u8(),
      index: reader.uleb(),
    }));
    for (const { name, kind, index } of this.exports.toReversed())
      if (kind === ExportKind.function) this.#exportNames.set(index, name);
    this.memories = readMemories(file);
    this.memoryImport = imports.find(({ kind }) => kind === "memory");
    this.typeIndices = [
      ...imports.flatMap((each) => (each.kind === "function" ? [each.typeIndex] : [])),
      ...file.items("function", (reader) => reader.uleb()),
    ];
    file.items("table", (reader) => this.#readTable(reader));
    this.globals = [
      ...imports.flatMap((each) =>
        each.kind === "global"
          ? { isI32: each.type === ValueType.i32, mutable: each.mutable, importedAs: each.name }
          : [],
      ),
      ...file.items("global", (reader) => this.#readGlobal(reader)),
    ];
    file.items("element", (reader) => this.#readElements(reader));
    this.segments = file.items("data", (reader) => this.#readSegment(reader));
    this.data = spanOf(this.segments);
    const start = file.section("start");
    this.start = start && new Reader(file.bytes, "the start section", start.contentStart).uleb();
    this.#code = file.items("code", (reader) => {
      return { start: reader.skip(reader.uleb()), end: reader.position };
    });
  }

  signatureOf(index: number): Signature {
    return this.types[this.typeIndices[index] ?? -1] ?? missing(`a type for function ${index}`);
  }

  /** Whether a function takes this many `i32` and returns this many. */
  hasShape(index: number, paramCount: number, resultCount: number): boolean {
    const { params, results } = this.signatureOf(index);
    if (params.length !== paramCount || results.length !== resultCount) return false;
    return [...params, ...results].every((type) => type === ValueType.i32);
  }

  globalAt(index: number): Global {
    return this.globals[index] ?? missing(`global ${index}`);
  }

  /** Where a function's locals and instructions are in the file. */
  codeOf(index: number): { start: number; end: number } {
    const code = this.#code[index - this.importedFunctions.length];
    return code ?? missing(`the code of function ${index}`);
  }

  functionAt(offset: number): number {
    return this.importedFunctions.length + lastAtMost(this.#code, offset, ({ start }) => start);
  }

  exported(name: string, kind: number): number | undefined {
    return this.exports.find((each) => each.name === name && each.kind === kind)?.index;
  }

  /** From the name section, or else its export or import. */
  nameOf(index: number): string | undefined {
    const outer = this.#exportNames.get(index) ?? this.importedFunctions[index]?.name;
    return this.names.functions.get(index) ?? outer;
  }

  /** The first global that has one of these names in the name section, an import or an export. */
  globalNamed(pattern: RegExp): number | undefined {
    const index = this.globals.findIndex(({ importedAs }, each) =>
      pattern.test(this.names.globals.get(each) ?? importedAs ?? ""),
    );
    if (index >= 0) return index;
    return this.exports.find(({ name, kind }) => kind === ExportKind.global && pattern.test(name))
      ?.index;
  }

  #readTable(reader: Reader): void {
    const hasInitialiser = reader.bytes[reader.position] === TABLE_WITH_INITIALISER;
    if (hasInitialiser) reader.skip(2);
    readValueType(reader);
    readLimits(reader);
    if (hasInitialiser) this.#readExpression(reader);
  }

  #readGlobal(reader: Reader): Global {
    const [isI32, mutable] = [readValueType(reader) === ValueType.i32, reader.u8() === 1];
    const constant = this.#readExpression(reader);
    return {
      isI32,
      mutable,
      initial: constant?.global === undefined ? constant?.value : undefined,
    };
  }

  #readElements(reader: Reader): void {
    const flags = reader.uleb();
    this.#readTarget(reader, flags);
    if (flags & (SegmentFlag.passive | SegmentFlag.namesTarget)) readValueType(reader);
    reader.vector(() => {
      if (flags & SegmentFlag.expressions) return void this.#readExpression(reader);
      const start = reader.position;
      this.references.push({ index: reader.uleb(), start, end: reader.position });
    });
  }

  #readSegment(reader: Reader): Segment {
    const address = this.#readTarget(reader, reader.uleb());
    return { address, bytes: reader.take(reader.uleb()) };
  }

  /** Where an active segment goes. */
  #readTarget(reader: Reader, flags: number): Constant | undefined {
    if (flags & SegmentFlag.passive) return undefined;
    if (flags & SegmentFlag.namesTarget) reader.uleb();
    return this.#readExpression(reader);
  }

  /** Notes the functions that it names. Returns its value, if it is a sum of 32-bit terms. */
  #readExpression(reader: Reader): Constant | undefined {
    let sum: Constant | undefined = { value: 0 };
    for (let code; (code = readOpcode(reader)) !== Op.end;) {
      const start = reader.position;
      const value = readImmediates(reader, code);
      if (code === Op.refFunc) this.references.push({ index: value, start, end: reader.position });
      if (code === Op.i32Const) sum &&= { ...sum, value: (sum.value + value) >>> 0 };
      else if (code === Op.globalGet) sum &&= { ...sum, global: value };
      else if (code !== Op.i32Add) sum = undefined;
    }
    return sum;
  }
}

export function checkTypes(file: WasmFile): void {
  file.items("type", readSignature);
}

function readSignature(reader: Reader): Signature {
  const form = reader.u8();
  if (GC_TYPE_FORMS.includes(form)) throw usesGarbageCollector();
  if (form !== FUNCTION_TYPE) throw reader.fail("has a type of an unknown form");
  const types = (): number[] => reader.vector(() => readValueType(reader));
  return { params: types(), results: types() };
}

function spanOf(segments: readonly Segment[]): Outline["data"] {
  let [start, end] = [Infinity, 0];
  for (const { address, bytes } of segments) {
    if (!address || address.global !== undefined) continue;
    start = Math.min(start, address.value);
    end = Math.max(end, address.value + bytes.length);
  }
  return start <= end ? { start, end } : undefined;
}

function missing(what: string): never {
  throw new ModuleError("MALFORMED", `the module is corrupt: it lacks ${what}`);
}
