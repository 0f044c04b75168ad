// Turns the type that a field is declared with into a FieldType.

import {
  ClassPrototype,
  Enum,
  NamedTypeNode,
  TypeDefinition,
  type Element,
  type TypeNode,
} from "assemblyscript";
import { array, chars } from "../layout/arrays.js";
import { vecNamed } from "../layout/descriptors.js";
import type { AnyRecord, Layout, PointerLayout, ScalarLayout } from "../layout/model.js";
import { cString, functionPointer, pointer } from "../layout/pointers.js";
import { struct } from "../layout/records.js";
import { enumeration, i32, scalarNamed, u32, u8, v128 } from "../layout/scalars.js";
import { SourceError } from "./compiler.js";
import type { Constants } from "./constants.js";
import { findDecorator, type FieldAttributes } from "./decorators.js";
import type { FieldType, StructType } from "./field-type.js";
import { Generated } from "./generated.js";
import type { Survey } from "./survey.js";

type Attributes = Pick<FieldAttributes, "lengths" | "enumBase">;

/** A type name with its aliases followed. */
interface Named {
  readonly element: Element;
  readonly node: NamedTypeNode;
  readonly scope: Element;
  readonly nullable: boolean;
}

const SYNONYMS: Record<string, string> = { usize: "u32", isize: "i32" };
const BYTE: FieldType = { kind: "number", layout: u8, source: "u8", stored: "u8" };
const MAX_ALIAS_DEPTH = 100;

export class TypeReader {
  constructor(
    private readonly survey: Survey,
    private readonly constants: Constants,
    private readonly generated: Generated,
    /** The layout of a `@reprC` class. `use` is blamed if the class contains itself. */
    private readonly structOf: (prototype: ClassPrototype, use: TypeNode) => StructType,
    /** Enums and descriptors, so that each has one layout however often it is named. */
    private readonly made = new Map<string, Layout>(),
  ) {}

  /** A reader of the same types, which adds nothing to the program. */
  withoutCode(): TypeReader {
    return new TypeReader(this.survey, this.constants, new Generated(), this.structOf, this.made);
  }

  enumLayout(type: Enum): Layout {
    return this.#enum(type, i32).layout;
  }

  read(node: TypeNode, scope: Element, attributes: Attributes = {}): FieldType {
    const named = this.resolve(node, scope);
    const { element } = named;
    const libraryName = this.survey.libraryName(element);
    if ((libraryName === "InlineArray" || libraryName === "CharArray") && !named.nullable) {
      return this.#array(named, node, attributes);
    }
    if (attributes.lengths?.length) {
      throw new SourceError(
        node,
        "@array gives more lengths than this type has levels of InlineArray",
      );
    }
    if (element instanceof Enum) return this.#enum(element, attributes.enumBase ?? i32);
    if (attributes.enumBase) throw new SourceError(node, "@enumBase is for fields of an enum type");
    if (element instanceof ClassPrototype) return this.#class(named, element, node);

    const source = element instanceof TypeDefinition ? element.type.toString() : element.name;
    const layout = source === "v128" ? v128 : scalarSpelt(source);
    if (layout) return { kind: "number", layout, source, stored: source };
    throw new SourceError(node, `${node.range.toString()} has no C layout`);
  }

  /** Follows aliases. */
  resolve(use: TypeNode, useScope: Element): Named {
    let [node, scope, nullable] = [use, useScope, false];
    for (let depth = 0; depth < MAX_ALIAS_DEPTH; depth++) {
      if (!(node instanceof NamedTypeNode)) {
        throw new SourceError(
          use,
          "a function is managed; for C's function pointer, use FunctionPointer",
        );
      }
      const element = this.survey.typeNamed(node.name, scope);
      if (!element)
        throw new SourceError(node, `cannot find the type ${node.name.range.toString()}`);
      nullable ||= node.isNullable;
      if (!(element instanceof TypeDefinition) || element.declaration.range.source.isNative) {
        return { element, node, scope, nullable };
      }
      if (element.typeParameterNodes?.length) {
        throw new SourceError(use, "a field of a @reprC class cannot use a generic type alias");
      }
      [node, scope] = [element.typeNode, element.parent];
    }
    throw new SourceError(use, "this type alias refers to itself");
  }

  #enum(type: Enum, base: ScalarLayout<number | bigint>): FieldType {
    // An AssemblyScript enum is an i32, so it holds the upper half of u32 as negative numbers.
    const fit = (value: bigint): bigint =>
      base === u32 ? BigInt.asUintN(32, value) : BigInt.asIntN(32, value);
    const values = [...this.constants.enumValues(type)].map(
      ([key, value]) => [key, fit(value)] as const,
    );
    const layout = this.#once(
      `${type.internalName} ${base.name}`,
      enumeration(type.name, base, Object.fromEntries(values)),
    );
    return {
      kind: "number",
      layout,
      source: base.size === 8 ? base.name : "i32",
      stored: base.name,
    };
  }

  #array(named: Named, use: TypeNode, { lengths, enumBase }: Attributes): FieldType {
    const [length, ...inner] = lengths ?? [];
    if (length === undefined) {
      throw new SourceError(
        use,
        "an inline array needs its length, as in @array(4); @array() makes it flexible",
      );
    }
    const extent = length === null ? [] : [this.generated.extent(length)];
    if (named.element.name === "CharArray") {
      if (inner.length > 0 || length === null)
        throw new SourceError(use, "a CharArray takes one fixed length");
      const source = `${this.generated.alias(named.element)}<${extent.join()}>`;
      return { kind: "array", layout: chars(length), source, element: BYTE, length };
    }
    const element = this.read(argumentOf(named), named.scope, { lengths: inner, enumBase });
    const spelt = element.kind === "number" ? element.stored : element.source;
    const source = `${this.generated.alias(named.element)}<${[spelt, ...extent].join(", ")}>`;
    return {
      kind: "array",
      layout: array(element.layout, length ?? undefined),
      source,
      element,
      length,
    };
  }

  #class(named: Named, prototype: ClassPrototype, use: TypeNode): FieldType {
    const source = this.#spell(named);
    const address = (layout: Layout): FieldType => ({ kind: "address", layout, source });
    const libraryName = this.survey.libraryName(prototype);
    if (libraryName === "CStr" || libraryName === "CString") return address(cString);
    if (libraryName === "FunctionPointer") return address(functionPointer);
    if (libraryName === "Pointer") return address(this.#pointerTo(argumentOf(named), named.scope));

    const isReprC = findDecorator(prototype.declaration, "reprC") !== undefined;
    if (!isReprC && !findDecorator(prototype.declaration, "unmanaged")) {
      const message = `${use.range.toString()} is managed, and the collector does not look inside a @reprC class. Use another @reprC class, InlineArray, CharArray, CStr or Pointer.`;
      throw new SourceError(use, message);
    }
    if (libraryName === "Vec") {
      const element = argumentOf(named);
      const name = `Vec<${element.range.toString()}>`;
      const layout = this.#once(
        `${name} ${this.#identify(named)}`,
        vecNamed(name, this.#pointerTo(element, named.scope)),
      );
      return named.nullable ? address(pointer(layout)) : descriptor(layout, source);
    }
    if (named.nullable)
      return address(pointer(() => (isReprC ? this.structOf(prototype, use).layout : null)));
    if (isReprC) return this.structOf(prototype, use);
    if (libraryName === "Str" || libraryName === "Slice") {
      const start =
        libraryName === "Str" ? pointer(u8) : this.#pointerTo(argumentOf(named), named.scope);
      const layout = struct(libraryName, { address: start, byteLength: u32 });
      return descriptor(this.#once(this.#identify(named), layout), source);
    }
    const { name } = prototype;
    throw new SourceError(
      use,
      `${name} has no C layout: mark it @reprC to embed it, or write "${name} | null" for a pointer`,
    );
  }

  /** Resolved on first use, since the target may be the very class that is being laid out. */
  #pointerTo(target: TypeNode, scope: Element): PointerLayout<unknown, number> {
    return pointer(() => {
      try {
        return this.read(target, scope).layout;
      } catch (error) {
        if (error instanceof SourceError) return null;
        throw error;
      }
    });
  }

  #once<T extends Layout>(key: string, layout: T): T {
    if (!this.made.has(key)) this.made.set(key, layout);
    return this.made.get(key) as T;
  }

  /** The same for one type, under any alias. */
  #identify({ element, node, scope }: Named): string {
    const typeArguments = (node.typeArguments ?? []).map((each) => {
      const argument = this.resolve(each, scope);
      return this.#identify(argument) + (argument.nullable ? "?" : "");
    });
    return `${element.internalName}<${typeArguments.join()}>`;
  }

  #spell({ element, node, scope, nullable }: Named): string {
    if (element instanceof Enum) return "i32";
    if (element instanceof TypeDefinition) return element.type.toString();
    const typeArguments = node.typeArguments?.map((each) => this.#spell(this.resolve(each, scope)));
    const list = typeArguments?.length ? `<${typeArguments.join(", ")}>` : "";
    return this.generated.alias(element) + list + (nullable ? " | null" : "");
  }
}

/** The layout of a number type, such as `usize`. */
export function scalarSpelt(source: string): ScalarLayout | undefined {
  return scalarNamed(SYNONYMS[source] ?? source);
}

function argumentOf({ node, element }: Named): TypeNode {
  if (node.typeArguments?.length === 1) return node.typeArguments[0]!;
  throw new SourceError(node, `${element.name} takes one type argument here`);
}

/** The words of a slice, string or list, under the names that the library's classes give them. */
function descriptor(layout: AnyRecord, source: string): StructType {
  const fields = ["start", "size", "room", "owner"]
    .slice(0, layout.fields.length)
    .map((each, index) => ({
      name: each,
      type: { kind: "number", layout: u32, source: "usize", stored: "usize" } as const,
      place: layout.fields[index]!,
    }));
  return { kind: "struct", layout, source, fields, isDescriptor: true };
}
