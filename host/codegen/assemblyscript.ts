// Writes `@reprC` classes.

import type { EnumLayout, Layout, PointerLayout, ScalarLayout } from "../layout/model.js";
import { ownAlignment } from "../layout/realign.js";
import { scalarBehind } from "../layout/scalars.js";
import { Catalogue, memberScope, targetOf } from "./catalogue.js";
import type { Body, BodySlot, Definition, Target } from "./catalogue.js";
import { AS_MEMBERS, AS_TYPES } from "./keywords.js";
import { Scope, lineComment } from "./names.js";
import { block, importStatement, optionsLiteral, scalarName, sourceFile } from "./text.js";

const TARGET: Target = {
  typeNames: AS_TYPES,
  hasTaggedUnions: false,
  canRealign: false,
  knowsOpaque: () => false,
  refusal(type) {
    if (type.kind === "pointer") return type.size === 8 ? "a wasm64 address" : undefined;
    const scalar = scalarBehind(type);
    if (scalar?.bigEndian) return "a big-endian number";
    return scalar?.size === 16 ? "a 128-bit integer" : undefined;
  },
};

export function emitAssemblyScript(roots: readonly Layout[]): string {
  return new AssemblyScriptWriter(new Catalogue(roots, TARGET)).file();
}

class AssemblyScriptWriter {
  readonly #imports = new Set<string>();
  readonly #paragraphs: string[] = [];

  constructor(private readonly catalogue: Catalogue) {}

  file(): string {
    for (const definition of this.catalogue.definitions) this.#define(definition);
    return sourceFile([
      this.catalogue.preamble().map(lineComment).join("\n"),
      importStatement(this.#imports, "linmem/assembly"),
      ...this.#paragraphs,
    ]);
  }

  #define(definition: Definition): void {
    const name = this.catalogue.nameOf(definition);
    const { type } = definition;
    if (ownAlignment(type) !== type.align) {
      const note = `In C, a typedef aligns ${name} to ${type.align}. Here only its uses as a field are.`;
      this.#paragraphs.push(lineComment(note));
    }
    if (definition.form === "enum") this.#paragraphs.push(this.#enum(definition.type, name));
    if (definition.form === "record") {
      this.#class(name, definition.body, memberScope(AS_MEMBERS, definition.type));
    }
    if (definition.form === "bytes") {
      const { size, align, name: original } = definition.type;
      const fields = size > 0 ? [`@array(${size}) bytes: ${this.#import("InlineArray")}<u8>;`] : [];
      const comment = lineComment(`Bytes in place of ${original}: ${definition.reason}.`);
      this.#paragraphs.push(`${comment}\n${reprC(name, align > 1 ? { align } : {}, fields)}`);
    }
  }

  #enum(type: EnumLayout, name: string): string {
    const entries = Object.entries(type.values);
    if (!fitsEnum(type)) {
      const constants = entries.map(([key, value]) => {
        const constant = this.catalogue.scope.invent(`${name}_${key}`);
        return `export const ${constant}: ${scalarName(type.base)} = ${value};`;
      });
      const comment = lineComment("Constants, since the values of an enum have only 32 bits.");
      return [comment, `export type ${name} = ${scalarName(type.base)};`, ...constants].join("\n");
    }
    const scope = new Scope(AS_MEMBERS, Object.keys(type.values));
    // An enum is an i32, so it holds the upper half of u32 as negative numbers.
    const lines = entries.map(([key, value]) => `${scope.take(key)} = ${Number(value) | 0},`);
    return `export enum ${name} ${block(lines)}`;
  }

  #class(name: string, { kind, slots, options }: Body, scope: Scope): void {
    const fields = slots.map((slot) => this.#field(slot, name, scope));
    const union = kind === "union" || undefined;
    this.#paragraphs.push(reprC(name, { union, ...options }, fields));
  }

  #field({ member, field, body }: BodySlot, owner: string, scope: Scope): string {
    const { type, bitWidth, minAlign, named } = member;
    const name = field?.name
      ? scope.take(field.name)
      : scope.invent(body ? "anonymous" : "padding");
    if (body) {
      const inner = this.catalogue.scope.invent(`${owner}_${name}`);
      this.#class(inner, body, scope);
      return `@anonymous ${name}: ${inner};`;
    }
    const lengths: (number | null)[] = [];
    let element = type;
    for (; element.kind === "array"; element = element.element) {
      lengths.push(element.flexible ? null : element.length);
    }
    if (element.kind === "chars") lengths.push(element.size);
    const base = this.#enumBase(element);
    const decorators = [
      !named && "@anonymous",
      lengths.length > 0 &&
        `@array(${lengths
          .map(String)
          .join(", ")
          .replace(/^null$/, "")})`,
      bitWidth !== undefined && `@bits(${bitWidth})`,
      minAlign && `@aligned(${minAlign})`,
      base && `@enumBase(${base})`,
    ];
    return [...decorators.filter(Boolean), `${name}: ${this.#type(type)};`].join(" ");
  }

  /** The integer that an enum is stored as, where that is not the i32 of its values. */
  #enumBase(type: Layout): string | undefined {
    const definition = this.catalogue.definitionOf(type);
    if (definition?.form !== "enum" || !fitsEnum(definition.type)) return undefined;
    const base = scalarName(definition.type.base);
    return base === "i32" ? undefined : base;
  }

  #type(type: Layout): string {
    const definition = this.catalogue.definitionOf(type);
    if (definition) return this.catalogue.nameOf(definition);
    switch (type.kind) {
      case "chars":
        return this.#import("CharArray");
      case "array":
        return `${this.#import("InlineArray")}<${this.#type(type.element)}>`;
      case "pointer":
        return this.#pointer(type);
      default:
        return scalarName(type as ScalarLayout);
    }
  }

  #pointer(type: PointerLayout): string {
    if (type.to !== "data") return this.#import(type.to === "string" ? "CStr" : "FunctionPointer");
    // Only a field can give an array its length, or an enum its base.
    let target = targetOf(type);
    while (target?.kind === "array") target = target.element;
    if (!target || target.kind === "chars") return `${this.#import("Pointer")}<u8>`;
    const form = this.catalogue.definitionOf(target)?.form;
    if (form === "record" || form === "bytes") return `${this.#type(target)} | null`;
    return `${this.#import("Pointer")}<${this.#enumBase(target) ?? this.#type(target)}>`;
  }

  #import(name: string): string {
    this.#imports.add(name);
    return name;
  }
}

function reprC(name: string, options: object, fields: readonly string[]): string {
  const literal = optionsLiteral(options);
  return `@reprC${literal && `(${literal})`}\nexport class ${name} ${block(fields)}`;
}

function fitsEnum({ size, values }: EnumLayout): boolean {
  const isI32 = (value: number | bigint): boolean => (Number(value) | 0) === Number(value);
  return size <= 4 || Object.values(values).every(isI32);
}
