// Turns DWARF's types into layouts. Every unit repeats the types that it uses, so equal ones are
// merged as they are made, which keeps the work in proportion to the input.

import { LayoutError, ModuleError } from "../../errors.js";
import { array, chars } from "../../layout/arrays.js";
import { NEVER_DEFINED } from "../../layout/declarations.js";
import { MAX_DEPTH, MAX_SIZE, isCount } from "../../layout/limits.js";
import { isRecord, type Layout, type PointerLayout } from "../../layout/model.js";
import { makePointer, withTraits } from "../../layout/pointers.js";
import { withOwnAlignment } from "../../layout/realign.js";
import { placedRecord } from "../../layout/records.js";
import { opaque } from "../../layout/scalars.js";
import { adjustedType } from "./adjusted-types.js";
import { Attribute, ParameterTag, Tag } from "./constants.js";
import type { DebugInfo, Entry } from "./entries.js";
import { baseType, enumType, naturalOpaque } from "./leaf-types.js";
import { recordType, type Answers } from "./record-types.js";
import { nullableValueOf } from "./rust-values.js";
import { Shapes } from "./shapes.js";
import { readSignature } from "./signatures.js";
import {
  adjustedTypeOf,
  isAdjustment,
  isNameable,
  isRecordEntry,
  lengthOf,
  tooDeep,
  typeOf,
} from "./type-entries.js";
import { TypeNames } from "./type-names.js";

const VOID = opaque("void", 0, 1, "it has no value");

export class DwarfTypes {
  readonly names: TypeNames;
  readonly #done = new Map<Entry, Layout>();
  readonly #byShape = new Map<string, Layout>();
  readonly #facts = new Map<Layout, { id: number; depth: number }>();
  readonly #nameCounts = new Map<string, number>();
  readonly #pointers: PointerLayout[] = [];
  #resolved = 0;
  readonly #shapes: Shapes;
  /** For each type that is being made, the greatest depth among its parts so far. */
  readonly #open: number[] = [];

  constructor(
    private readonly info: DebugInfo,
    private readonly answers?: Answers,
  ) {
    this.names = new TypeNames(info);
    this.#shapes = new Shapes(this.names, (type) => this.#facts.get(type)?.id);
  }

  /** The structs, unions and enums that pass `filter`, by name and by every other name of theirs. */
  byName(filter: (entry: Entry) => boolean = () => true): Map<string, Layout> {
    const isWanted = (entry: Entry): boolean =>
      !entry.has(Attribute.declaration) &&
      this.names.isTopLevel(entry) &&
      !nullableValueOf(entry) &&
      filter(entry);
    const layouts = [...this.info.entries.values()]
      .filter((entry) => isNameable(entry) && isWanted(entry))
      .map((entry) => this.layoutOf(entry));
    const found = new Map(layouts.map((type) => [type.name, type]));
    for (const [alias, entry, typedef] of this.names.aliases) {
      const type = this.names.definitionOf(entry);
      const named = typedef && (isAdjustment(typedef) ? typedef : adjustedTypeOf(typedef));
      const adjustment = named && isAdjustment(named) ? named : undefined;
      if (!isWanted(type) && !(adjustment && filter(typedef!) && !type.has(Attribute.declaration)))
        continue;
      // Where a struct and its typedef share a name, a program that uses it means the typedef.
      const isFree = !found.has(alias) || (adjustment && found.get(alias) === this.layoutOf(type));
      if (isFree) found.set(alias, this.layoutOf(adjustment ?? type));
    }
    this.resolvePointers();
    return found;
  }

  /** Targets resolve on first use, and a bad one should fail now. The loop visits what it adds. */
  resolvePointers(): void {
    for (; this.#resolved < this.#pointers.length; this.#resolved++)
      void this.#pointers[this.#resolved]!.target;
  }

  readonly layoutOf = (given: Entry | undefined): Layout => {
    if (!given) return VOID;
    const defined = this.names.definitionOf(given);
    const entry = this.#done.has(defined) ? defined : (nullableValueOf(defined)?.value ?? defined);
    let type = this.#done.get(entry);
    if (!type) {
      if (this.#open.push(0) > MAX_DEPTH + 1) throw tooDeep(entry);
      const made = this.#tryMake(entry);
      const depth = this.#open.pop()!;
      type = isAdjustment(entry) && this.#facts.has(made) ? made : this.#merge(made, entry, depth);
      this.#done.set(entry, type);
    }
    const { depth } = this.#facts.get(type)!;
    if (depth > MAX_DEPTH) throw tooDeep(entry);
    if (this.#open.length > 0) this.#open.push(Math.max(this.#open.pop()!, depth + 1));
    return type;
  };

  /** A type that has no layout in linmem becomes opaque, so that it does not sink those around it. */
  #tryMake(entry: Entry): Layout {
    const size = entry.number(Attribute.byteSize) ?? 0;
    const name = isNameable(entry) ? this.names.of(entry) : (entry.name ?? "unknown");
    if (!isCount(size)) throw tooLarge(name, size);
    if (entry.has(Attribute.declaration)) return opaque(name, 0, 1, NEVER_DEFINED);
    try {
      return this.#make(entry, name, size);
    } catch (error) {
      if (!(error instanceof LayoutError)) throw error;
      return naturalOpaque(name, size, error.message, entry.number(Attribute.alignment) ?? 1);
    }
  }

  #make(entry: Entry, name: string, size: number): Layout {
    const { addressSize } = entry.unit;
    if (isRecordEntry(entry))
      return recordType(entry, name, size, { layoutOf: this.layoutOf, answers: this.answers });
    if (isAdjustment(entry)) return adjustedType(entry, this.layoutOf(adjustedTypeOf(entry)));
    switch (entry.tag) {
      case Tag.base:
        return baseType(entry, size);
      case Tag.enumeration:
        return enumType(entry, name, size, this.layoutOf(typeOf(entry)));
      case Tag.pointer:
      case Tag.reference:
      case Tag.rvalueReference:
        return this.#pointer(entry, addressSize);
      // Only a typedef names a function's type, and all that a program can hold is a pointer to it.
      case Tag.subroutine:
        return this.#functionPointer(entry, addressSize);
      case Tag.array:
        return this.#array(entry);
      case Tag.pointerToMember: {
        const words = typeOf(entry)?.tag === Tag.subroutine ? 2 : 1;
        return opaque(
          "pointer to member",
          words * addressSize,
          addressSize,
          "a C++ pointer to member",
        );
      }
      case Tag.unspecified:
        return makePointer("data", addressSize, null);
      default:
        throw entry.fail("is used as a type, and is none");
    }
  }

  #pointer(entry: Entry, size: number): Layout {
    const target = typeOf(entry);
    if (target?.tag === Tag.subroutine) return this.#functionPointer(target, size);
    if (isPlainChar(target)) return makePointer("string", size, null);
    return makePointer("data", size, target ? () => this.layoutOf(adjustedTypeOf(entry)) : null);
  }

  #functionPointer(routine: Entry, size: number): Layout {
    const type = makePointer("function", size, null);
    if (!this.info.wantedTags.has(ParameterTag.formal)) return type;
    return withTraits(type, { signature: () => readSignature(routine, this.layoutOf) });
  }

  #array(entry: Entry): Layout {
    const lengths = entry.children.filter((child) => child.tag === Tag.subrange).map(lengthOf);
    if (lengths.length > MAX_DEPTH) throw tooDeep(entry);
    const element = typeOf(entry);
    let type = this.layoutOf(adjustedTypeOf(entry));
    // clang 14 allows an array of an over-aligned typedef, and aligns only its first element.
    if (type.size % type.align !== 0) type = this.#ownAligned(type, element);
    const size = lengths.reduce<number>((product, length) => product * (length ?? 0), type.size);
    if (!isCount(size)) throw tooLarge(`an array of ${type.name}`, size);
    if (entry.has(Attribute.vector)) {
      return naturalOpaque(
        `${type.name}x${lengths[0]}`,
        entry.number(Attribute.byteSize) ?? size,
        "a SIMD vector",
      );
    }
    if (isPlainChar(element) && lengths.at(-1)) type = chars(lengths.pop()!);
    return lengths.reduceRight<Layout>((inner, length) => array(inner, length), type);
  }

  #ownAligned(type: Layout, plain: Entry | undefined): Layout {
    const unadjusted = this.layoutOf(plain);
    return withOwnAlignment(unadjusted.size === type.size ? unadjusted : type);
  }

  /** The first equal type that was made. Of different types with one name, later ones are numbered. */
  #merge(made: Layout, entry: Entry, depth: number): Layout {
    const shape = this.#shapes.of(made, entry);
    const known = this.#byShape.get(shape);
    if (known) return known;
    let type = made;
    if (isNameable(entry) && !entry.has(Attribute.declaration)) {
      const count = (this.#nameCounts.get(made.name) ?? 0) + 1;
      this.#nameCounts.set(made.name, count);
      if (count > 1) {
        const renamed = { ...made, name: `${made.name}#${count}` };
        type = isRecord(renamed) ? placedRecord(renamed) : renamed;
      }
    }
    if (type.kind === "pointer") this.#pointers.push(type);
    this.#byShape.set(shape, type);
    this.#facts.set(type, this.#facts.get(type) ?? { id: this.#facts.size, depth });
    return type;
  }
}

export function isPlainChar(type: Entry | undefined): boolean {
  return type?.tag === Tag.base && type.name === "char" && type.number(Attribute.byteSize) === 1;
}

function tooLarge(name: string, size: number): ModuleError {
  return new ModuleError("UNSUPPORTED", `${name} takes ${size} bytes; the limit is ${MAX_SIZE}`, {
    size,
    limit: MAX_SIZE,
  });
}
