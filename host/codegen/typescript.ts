// Writes definitions for the `linmem` entry. Types and fields keep their names as strings, so
// `verify` finds them in the source.

import type { AnyRecord, EnumLayout, Layout, PointerLayout } from "../layout/model.js";
import type { ScalarLayout } from "../layout/model.js";
import { ownAlignment } from "../layout/realign.js";
import { longDouble, u32, v128 } from "../layout/scalars.js";
import { tagScalar } from "../layout/tagged-record.js";
import { Catalogue, memberScope, targetOf } from "./catalogue.js";
import type { Body, BodySlot, Definition, Target } from "./catalogue.js";
import { TS_CONSTANTS, TS_KEYS } from "./keywords.js";
import { Scope, lineComment, propertyKey, quote } from "./names.js";
import { block, importStatement, optionsLiteral, scalarName, sourceFile } from "./text.js";

const READY_MADE = Object.entries({ v128, longDouble });

export const TS_TARGET: Target = {
  typeNames: TS_CONSTANTS,
  hasTaggedUnions: true,
  canRealign: true,
  knowsOpaque: (type) => readyMadeName(type) !== undefined,
  refusal: () => undefined,
};

export function emitTypeScript(roots: readonly Layout[]): string {
  return new TypeScriptWriter(new Catalogue(roots, TS_TARGET)).file();
}

export class TypeScriptWriter {
  readonly imports = new Set<string>();
  readonly #written = new Set<Definition>();

  constructor(protected readonly catalogue: Catalogue) {}

  file(): string {
    const { catalogue } = this;
    const constants = catalogue.definitions.map((definition) => this.constant(definition));
    const preamble = catalogue.preamble().map(lineComment).join("\n");
    return sourceFile([preamble, importStatement(this.imports, "linmem"), ...constants]);
  }

  protected constant(definition: Definition): string {
    const { type } = definition;
    let value = this.#value(definition);
    if (ownAlignment(type) !== type.align) value = this.call("withAlignment", value, type.align);
    this.#written.add(definition);
    return `export const ${this.catalogue.nameOf(definition)} = ${value};`;
  }

  #value(definition: Definition): string {
    switch (definition.form) {
      case "record":
        return this.#record(
          definition.type,
          definition.body,
          memberScope(TS_KEYS, definition.type),
        );
      case "enum":
        return this.#enum(definition.type);
      case "tagged":
        return this.#tagged(definition);
      case "bytes": {
        const { name, size, align } = definition.type;
        return this.call("opaque", quote(name), size, align, quote(definition.reason));
      }
    }
  }

  #record(type: AnyRecord, { kind, slots, options }: Body, scope: Scope): string {
    const { name, indirect } = type;
    const passedAs = type.passedAs && this.#scalar(type.passedAs);
    const literal = optionsLiteral({ ...options, indirect, passedAs });
    return this.call(kind, quote(name), this.#members(slots, scope), literal);
  }

  #members(slots: readonly BodySlot[], scope: Scope): string {
    const lines = slots.map((slot) => {
      const { field, body } = slot;
      const key = field?.name
        ? scope.take(field.name)
        : scope.invent(body ? "anonymous" : "padding");
      return `${propertyKey(key)}: ${this.#member(slot, scope)},`;
    });
    return block(lines);
  }

  #member({ member, field, body }: BodySlot, scope: Scope): string {
    const { type, bitWidth, minAlign, named } = member;
    if (!field && bitWidth === undefined) return this.call("padding", type.size);
    let text = body ? this.#record(type as AnyRecord, body, scope) : this.type(type);
    if (bitWidth !== undefined) text = this.call("bits", text, bitWidth);
    if (minAlign) text = this.call("aligned", text, minAlign);
    return named || bitWidth === 0 ? text : this.call("anonymous", text);
  }

  #enum({ name, base, values, open }: EnumLayout): string {
    const lines = Object.entries(values).map(
      ([key, value]) => `${propertyKey(key)}: ${integer(value)},`,
    );
    const options = open ? optionsLiteral({ open }) : "";
    return this.call("enumeration", quote(name), this.#scalar(base), block(lines), options);
  }

  #tagged({ type, cases, isReprC, align }: Definition & { form: "tagged" }): string {
    const { variants } = type;
    const scope = new Scope(TS_KEYS);
    const keys = variants.map(({ name }) => propertyKey(scope.take(name)));
    const lines = variants.map(
      (variant, index) =>
        `${keys[index]}: ${this.#members(cases[index]!, memberScope(TS_KEYS, variant))},`,
    );
    const explicit = variants.flatMap(({ discriminant }, index) => {
      const implied = BigInt(variants[index - 1]?.discriminant ?? -1) + 1n;
      return BigInt(discriminant) === implied ? [] : [`${keys[index]}: ${integer(discriminant)}`];
    });
    const options = optionsLiteral({
      repr: this.#repr(tagScalar(type), isReprC),
      discriminants: explicit.length > 0 ? `{ ${explicit.join(", ")} }` : undefined,
      align,
    });
    return this.call("taggedUnion", quote(type.name), block(lines), options);
  }

  #repr(tag: ScalarLayout, isReprC: boolean): string | undefined {
    if (!isReprC) return this.#scalar(tag);
    return tag.name === u32.name ? undefined : `["C", ${this.#scalar(tag)}]`;
  }

  type(type: Layout): string {
    const definition = this.catalogue.definitionOf(type);
    if (definition) return this.catalogue.nameOf(definition);
    switch (type.kind) {
      case "scalar":
        return this.#scalar(type);
      case "chars":
        return this.call("chars", type.size);
      case "array":
        return this.call("array", this.type(type.element), type.flexible ? "" : type.length);
      case "pointer":
        return type.size === 8 ? this.call("wasm64", this.pointer(type)) : this.pointer(type);
      default:
        return this.import(readyMadeName(type)!);
    }
  }

  #scalar(type: ScalarLayout): string {
    const name = this.import(scalarName(type));
    return type.bigEndian ? this.call("bigEndian", name) : name;
  }

  protected pointer(type: PointerLayout): string {
    if (type.to !== "data")
      return this.import(type.to === "string" ? "cString" : "functionPointer");
    const target = targetOf(type);
    if (!target) return this.call("pointer");
    return this.call("pointer", (this.#isWritten(target) ? "" : "() => ") + this.type(target));
  }

  #isWritten(type: Layout): boolean {
    if (type.kind === "array") return this.#isWritten(type.element);
    const definition = this.catalogue.definitionOf(type);
    return !definition || this.#written.has(definition);
  }

  /** Empty arguments are left out. */
  protected call(name: string, ...args: (string | number)[]): string {
    return `${this.import(name)}(${args.filter((each) => each !== "").join(", ")})`;
  }

  import(name: string): string {
    this.imports.add(name);
    return name;
  }
}

function readyMadeName({ name, size, align }: Layout): string | undefined {
  const isSame = (type: Layout): boolean =>
    type.name === name && type.size === size && type.align === align;
  return READY_MADE.find(([, type]) => isSame(type))?.[0];
}

function integer(value: number | bigint): string {
  return typeof value === "bigint" ? `${value}n` : String(value);
}
