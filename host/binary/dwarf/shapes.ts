// A text for each type, which is the same exactly where two units describe one type.

import { MAX_DEPTH } from "../../layout/limits.js";
import type { Field, Layout } from "../../layout/model.js";
import { Attribute, Tag } from "./constants.js";
import type { Entry } from "./entries.js";
import { isVariadic, parametersOf, pointsToConst } from "./signatures.js";
import {
  adjustedTypeOf,
  dataMembers,
  isAdjustment,
  isNameable,
  isPointer,
  lengthOf,
  tooDeep,
  typeOf,
} from "./type-entries.js";
import { pathOf, type TypeNames } from "./type-names.js";

export class Shapes {
  readonly #parameterLists = new Map<Entry, number>();
  readonly #named = new Map<Entry, string>();
  readonly #listNumbers = new Map<string, number>();

  /** `idOf` numbers the types that are already merged, so that a shape stays short. */
  constructor(
    private readonly names: TypeNames,
    private readonly idOf: (type: Layout) => number | undefined,
  ) {}

  of(type: Layout, entry: Entry): string {
    return `${type.kind} ${type.name} ${type.size} ${type.align} ${this.#contents(type, entry)}`;
  }

  #contents(type: Layout, entry: Entry): string {
    const idOf = (part: Layout): string =>
      String(this.idOf(part) ?? (part.kind === "array" ? `[${idOf(part.element)}]` : part.name));
    const list = (fields: readonly Field[]): string =>
      fields
        .map(
          (field) =>
            `${field.name}@${field.offset}:${field.bits?.offset}:${field.bits?.width}=${idOf(field.type)}`,
        )
        .join();
    switch (type.kind) {
      case "struct":
      case "union":
        return `${list(type.fields)} ${type.indirect} ${type.passedAs?.name} ${isAdjustment(entry)}`;
      case "tagged":
        return type.variants
          .map(({ name, discriminant, fields }) => `${name}=${discriminant}(${list(fields)})`)
          .join();
      case "enum":
        return Object.entries(type.values).join();
      case "array":
        return idOf(type.element);
      case "pointer":
        return this.#spell(entry.tag === Tag.subroutine ? entry : adjustedTypeOf(entry));
      default:
        return "";
    }
  }

  /** A pointer's target by little more than its name, since it may be the very type that is being made. */
  #spell(target: Entry | undefined, nesting = 0): string {
    let spelling = "";
    // Within a function's type, what a pointer allows is part of the type.
    let isPassed = nesting > 0;
    for (let depth = nesting, type = target; type; depth++, type = adjustedTypeOf(type)) {
      if (depth > MAX_DEPTH) throw tooDeep(type);
      if (isNameable(type)) return spelling + this.#spellNamed(type);
      if (type.tag === Tag.base) return spelling + type.name;
      isPassed ||= type.tag === Tag.subroutine;
      if (type.tag === Tag.subroutine) spelling += this.#spellParameters(type, depth + 1);
      else if (isPassed && isPointer(type))
        spelling += `${type.tag}(${type.name ?? pointsToConst(type)})`;
      else if (isAdjustment(type)) {
        // It changes no other kind of target.
        const plain = typeOf(type);
        if (plain && isNameable(plain)) spelling += `${type.tag}(${pathOf(type)})`;
      } else spelling += `${type.tag}[${type.children.slice(0, MAX_DEPTH).map(lengthOf).join()}]`;
    }
    return spelling;
  }

  /** Two units may each have a struct of one name. Their sizes and members' names tell them apart. */
  #spellNamed(given: Entry): string {
    const type = this.names.definitionOf(given);
    if (!this.#named.has(type)) {
      const members = dataMembers(type).map(({ name }) => name);
      const outline = `${type.number(Attribute.byteSize)} ${members.join()}`;
      this.#named.set(type, `${this.names.of(type)} ${this.#numberOf(outline)}`);
    }
    return this.#named.get(type)!;
  }

  #numberOf(list: string): number {
    if (!this.#listNumbers.has(list)) this.#listNumbers.set(list, this.#listNumbers.size);
    return this.#listNumbers.get(list)!;
  }

  /** By number, since a function's type may be used many times within another's. */
  #spellParameters(routine: Entry, nesting: number): string {
    if (!this.#parameterLists.has(routine)) {
      const types = parametersOf(routine).map((each) => this.#spell(adjustedTypeOf(each), nesting));
      const list = `${types.join()} ${isVariadic(routine)}`;
      this.#parameterLists.set(routine, this.#numberOf(list));
    }
    return `(${this.#parameterLists.get(routine)})`;
  }
}
