// Writes a C header, with assertions that make the compiler check every layout.

import { isFlexible } from "../layout/arrays.js";
import type { EnumLayout, Layout, PointerLayout, ScalarLayout } from "../layout/model.js";
import { ownAlignment } from "../layout/realign.js";
import { longDouble, scalarBehind } from "../layout/scalars.js";
import { Catalogue, memberScope, targetOf } from "./catalogue.js";
import type { Body, BodySlot, Definition, Target } from "./catalogue.js";
import { C_NAMES } from "./keywords.js";
import { blockComment, type Scope } from "./names.js";
import { block, sourceFile } from "./text.js";

const INCLUDES = ["stdbool.h", "stddef.h", "stdint.h"].map((name) => `#include <${name}>`);
const INT_MAX = 0x7fff_ffff;
const INT64_MIN = -(2n ** 63n);

const TARGET: Target = {
  typeNames: C_NAMES,
  hasTaggedUnions: false,
  canRealign: true,
  knowsOpaque: ({ name, size, align }) =>
    name === longDouble.name && size === longDouble.size && align === longDouble.align,
  refusal(type) {
    if (scalarBehind(type)?.bigEndian) return "a big-endian number";
    return type.kind === "enum" && type.size > 8 ? "a 128-bit enum" : undefined;
  },
};

/** Where a body lies in the record that is being written. */
interface Nesting {
  readonly scope: Scope;
  /** Collects the offset of each member that has one. */
  readonly offsets: Map<string, number>;
  readonly base: number;
  /** The `#pragma pack` in force. */
  readonly pack?: number;
}

export function emitC(roots: readonly Layout[]): string {
  return new CWriter(new Catalogue(roots, TARGET)).file();
}

class CWriter {
  /** A header is for wasm64 only if all its pointers are. Those of the other size are integers. */
  readonly #pointerSize: number;

  constructor(private readonly catalogue: Catalogue) {
    this.#pointerSize = catalogue.pointers.every(({ size }) => size === 8) ? 8 : 4;
  }

  file(): string {
    const { catalogue } = this;
    // An enum cannot be declared ahead, so all come first.
    const enums = catalogue.definitions.filter(({ form }) => form === "enum");
    const records = catalogue.definitions.filter(({ form }) => form !== "enum");
    const typedefs = records.map((definition) => {
      const name = catalogue.nameOf(definition);
      const keyword = definition.type.kind === "union" ? "union" : "struct";
      return `typedef ${keyword} ${name} ${name}${realignment(definition.type)};`;
    });
    return sourceFile([
      catalogue.preamble().map(blockComment).join("\n"),
      "#pragma once",
      INCLUDES.join("\n"),
      typedefs.join("\n"),
      ...[...enums, ...records].map((definition) => this.#definition(definition).join("\n")),
    ]);
  }

  #definition(definition: Definition): string[] {
    const { type } = definition;
    const name = this.catalogue.nameOf(definition);
    const measures = [
      assertion(`sizeof(${name})`, type.size, `size of ${name}`),
      assertion(`_Alignof(${name})`, type.align, `alignment of ${name}`),
    ];
    if (definition.form === "enum") return [this.#enum(definition.type, name), ...measures];
    if (definition.form === "record") {
      const offsets = new Map<string, number>();
      const scope = memberScope(C_NAMES, definition.type);
      const lines = this.#record(definition.body, name, { scope, offsets, base: 0 });
      const places = [...offsets].map(([member, offset]) =>
        assertion(`offsetof(${name}, ${member})`, offset, `offset of ${name}.${member}`),
      );
      return [...lines, ...measures, ...places];
    }
    if (definition.form !== "bytes") return [];
    if (type.size === 0 && this.catalogue.isOnlyPointedTo(definition)) return [];
    const members = block([`uint8_t bytes[${type.size}];`]);
    return [
      blockComment(`Bytes in place of ${type.name}: ${definition.reason}.`),
      `struct ${name} ${members}${attributes(false, type.align > 1 ? type.align : undefined)};`,
      ...measures,
    ];
  }

  #enum(type: EnumLayout, name: string): string {
    const { base, values } = type;
    const declarator = name + realignment(type);
    const { scope } = this.catalogue;
    const entries = Object.entries(values);
    if (entries.length === 0) return `typedef ${scalar(base)} ${declarator};`;
    // C has one namespace for all enumerators.
    const prefix = entries.some(([key]) => scope.has(key)) ? `${name}_` : "";
    const lines = entries.map(([key, value]) => `${scope.take(prefix + key)} = ${integer(value)},`);
    // Left to itself, clang makes an enum unsigned unless a value is negative.
    const isPlain =
      base.size === 4 &&
      entries.every(([, value]) => value <= INT_MAX) &&
      entries.some(([, value]) => value < 0) === (base.encoding === "signed");
    return `typedef enum ${name}${isPlain ? "" : ` : ${scalar(base)}`} ${block(lines)} ${declarator};`;
  }

  /** Without a name, it is an anonymous member. */
  #record({ kind, slots, options }: Body, name: string, outer: Nesting): string[] {
    const { pack, packed, align } = options;
    const isAlone = slots.filter(({ field }) => field).length === 1;
    const members = slots.flatMap((slot) => this.#member(slot, { ...outer, pack }, isAlone));
    const text = `${kind} ${name && `${name} `}${block(members)}${attributes(packed, align)};`;
    if (pack === outer.pack) return [text];
    const push = pack ? `#pragma pack(push, ${pack})` : "#pragma pack(push)\n#pragma pack()";
    return [push, text, "#pragma pack(pop)"];
  }

  #member({ member, field, body }: BodySlot, nesting: Nesting, isAlone: boolean): string[] {
    const { type, bitWidth, minAlign } = member;
    const { scope, offsets } = nesting;
    const base = nesting.base + (field?.offset ?? 0);
    if (body) return this.#record(body, "", { ...nesting, base });

    const isBitField = bitWidth !== undefined;
    if (!field && isBitField) return [`${this.#declare(type, `: ${bitWidth}`)};`];
    const name = field ? scope.take(field.name) : scope.invent("padding");
    if (field && !isBitField) offsets.set(name, base);
    // C refuses a flexible array with no member before it.
    const declared =
      isAlone && type.kind === "array" && isFlexible(type) ? { ...type, flexible: false } : type;
    const width = isBitField ? ` : ${bitWidth}` : "";
    return [`${this.#declare(declared, name)}${width}${attributes(false, minAlign)};`];
  }

  /** C's declarations read from the name outwards. */
  #declare(type: Layout, declarator: string): string {
    const definition = this.catalogue.definitionOf(type);
    if (definition) return `${this.catalogue.nameOf(definition)} ${declarator}`;
    switch (type.kind) {
      case "scalar":
        return `${scalar(type)} ${declarator}`;
      case "chars":
        return `char ${declarator}[${type.size}]`;
      case "array":
        return this.#declare(type.element, `${declarator}[${type.flexible ? "" : type.length}]`);
      case "pointer":
        return this.#pointer(type, declarator);
      default:
        return `long double ${declarator}`;
    }
  }

  #pointer(type: PointerLayout, declarator: string): string {
    if (type.size !== this.#pointerSize) return `uint64_t /* a wasm64 address */ ${declarator}`;
    if (type.to === "function") return `void (*${declarator})(void)`;
    if (type.to === "string") return `const char *${declarator}`;
    // A pointer to an array would need the element to be complete already.
    let target = targetOf(type);
    while (target?.kind === "array") target = target.element;
    if (target?.kind === "chars") return `char *${declarator}`;
    return target ? this.#declare(target, `*${declarator}`) : `void *${declarator}`;
  }
}

function scalar({ encoding, size }: ScalarLayout): string {
  if (encoding === "bool") return "bool";
  if (encoding === "float") return size === 4 ? "float" : "double";
  if (size === 16) return encoding === "signed" ? "__int128" : "unsigned __int128";
  return `${encoding === "signed" ? "" : "u"}int${size * 8}_t`;
}

function integer(value: number | bigint): string {
  if (value === INT64_MIN) return "INT64_MIN";
  return value >= -INT64_MIN ? `${value}u` : String(value);
}

function attributes(packed: boolean | undefined, align: number | undefined): string {
  const list = [packed && "packed", align && `aligned(${align})`].filter(Boolean).join(", ");
  return list && ` __attribute__((${list}))`;
}

/** For a typedef, where the type's own declaration cannot give its alignment. */
function realignment(type: Layout): string {
  return attributes(false, ownAlignment(type) === type.align ? undefined : type.align);
}

function assertion(measure: string, value: number, what: string): string {
  return `_Static_assert(${measure} == ${value}, "${what}");`;
}
