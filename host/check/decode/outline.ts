// All that the checker needs to know of a module, apart from its code.

import type { IDataSegmentBody, IGlobalVariable, ITypeEntry } from "wasmparser";
import { ValueType, readImports, readMemories } from "../../binary/imports.js";
import type { Import, Limits } from "../../binary/imports.js";
import { readNames, type Names } from "../../binary/names.js";
import { Reader } from "../../binary/reader.js";
import type { WasmFile } from "../../binary/sections.js";
import { CheckError, ModuleError } from "../../errors.js";
import { Op } from "./opcodes.js";
import { Event, Parser, SectionId, type Instruction } from "./parser.js";

export const ExportKind = { function: 0, table: 1, memory: 2, global: 3 } as const;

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
  initial?: number;
  readonly importedAs?: string;
}

/** A function's index in a table's elements or a global's value, and where it is in the file. */
export interface FunctionReference {
  readonly index: number;
  readonly start: number;
  readonly end: number;
}

export class Outline {
  readonly names: Names;
  readonly imports: readonly Import[];
  readonly importedFunctions: readonly Import[];
  readonly exports: readonly Export[];
  readonly memories: readonly Limits[];
  readonly types: Signature[] = [];
  /** Of every function, imported ones first. */
  readonly typeIndices: readonly number[];
  readonly globals: Global[];
  readonly references: FunctionReference[] = [];
  /** The span of the data segments that have a constant address. */
  data: { start: number; end: number } | undefined;
  readonly start: number | undefined;

  constructor(readonly file: WasmFile) {
    const imports = (this.imports = readImports(file));
    this.names = readNames(file);
    this.importedFunctions = imports.filter(({ kind }) => kind === "function");
    this.exports = file.items("export", (reader) => ({
      name: reader.name(),
      kind: reader.u8(),
      index: reader.uleb(),
    }));
    this.memories = readMemories(file);
    this.typeIndices = [
      ...imports.flatMap((each) => (each.kind === "function" ? [each.typeIndex] : [])),
      ...file.items("function", (reader) => reader.uleb()),
    ];
    this.globals = imports.flatMap((each) =>
      each.kind === "global"
        ? [{ isI32: each.type === ValueType.i32, mutable: each.mutable, importedAs: each.name }]
        : [],
    );
    const start = file.section("start");
    this.start = start && new Reader(file.bytes, "the start section", start.contentStart).uleb();
    this.#readExpressions();
  }

  signatureOf(index: number): Signature {
    return this.types[this.typeIndices[index] ?? -1] ?? missing(`a type for function ${index}`);
  }

  globalAt(index: number): Global {
    return this.globals[index] ?? missing(`global ${index}`);
  }

  exported(name: string, kind: number): number | undefined {
    return this.exports.find((each) => each.name === name && each.kind === kind)?.index;
  }

  /** From the name section, or else its export or import. */
  nameOf(index: number): string | undefined {
    return (
      this.names.functions.get(index) ??
      this.exports.find((each) => each.kind === ExportKind.function && each.index === index)
        ?.name ??
      this.importedFunctions[index]?.name
    );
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

  #readExpressions(): void {
    const { type, global, element, data } = SectionId;
    const parser = new Parser(this.file.bytes, [type, global, element, data]);
    let expression: Instruction[] = [];
    for (let event = parser.next(); event !== undefined; event = parser.next()) {
      const { result } = parser;
      if (event === Event.type) this.types.push(toSignature(result as ITypeEntry));
      else if (event === Event.dataStart) expression = [];
      else if (event === Event.offsetOperator) expression.push(result as Instruction);
      else if (event === Event.dataBody)
        this.#addData(constantOf(expression), (result as IDataSegmentBody).data.length);
      else if (event === Event.globalStart) {
        const { contentType, mutability } = (result as IGlobalVariable).type;
        this.globals.push({
          isI32: typeByte(contentType) === ValueType.i32,
          mutable: !!mutability,
        });
        expression = [];
      } else if (event === Event.constantOperator) {
        const instruction = result as Instruction;
        if (instruction.funcIndex !== undefined) this.#addReference(instruction.funcIndex, parser);
        if (parser.section !== global) continue;
        expression.push(instruction);
        this.globals.at(-1).initial = constantOf(expression);
      }
    }
  }

  #addData(start: number | undefined, size: number): void {
    if (start === undefined) return;
    this.data = {
      start: Math.min(start, this.data?.start ?? Infinity),
      end: Math.max(start + size, this.data?.end ?? 0),
    };
  }

  /** A segment lists either bare indices, or `ref.func` instructions. */
  #addReference(index: number, { start, end }: Parser): void {
    const isBare = new Reader(this.file.bytes, "an element", start).uleb() === index;
    this.references.push({ index, start: isBare ? start : start + 1, end });
  }
}

export function constantOf([first, ...rest]: readonly Instruction[]): number | undefined {
  const code: number | undefined = first?.code;
  return code === Op.i32Const && rest.length === 1 ? Number(first!.literal) >>> 0 : undefined;
}

export function missing(what: string): never {
  throw new ModuleError("MALFORMED", `the module is corrupt: it lacks ${what}`);
}

function toSignature({ params, returns }: ITypeEntry): Signature {
  if (!params || !returns)
    throw new CheckError("UNCHECKABLE", "it uses the types of WebAssembly's garbage collector");
  return { params: params.map(typeByte), results: returns.map(typeByte) };
}

function typeByte({ code }: { code: number }): number {
  return code & 0x7f;
}
