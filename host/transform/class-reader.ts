// Lays out `@reprC` classes, by the same rules as the host's `struct` and `union`.

import {
  FieldDeclaration,
  File,
  type ClassDeclaration,
  type ClassPrototype,
  type Element,
  type Expression,
  type Node,
} from "assemblyscript";
import { LayoutError } from "../errors.js";
import { aligned, bits, toMember } from "../layout/members.js";
import { isRecord, type Member, type ScalarLayout } from "../layout/model.js";
import { defineRecord } from "../layout/records.js";
import { CommonFlags, SourceError } from "./compiler.js";
import { Constants } from "./constants.js";
import { classAttributes, fieldAttributes, findDecorator } from "./decorators.js";
import type { FieldType, StructClass } from "./field-type.js";
import type { Generated } from "./generated.js";
import type { Survey } from "./survey.js";
import { TypeReader } from "./type-reader.js";

/** asc keeps offsets in an i32. */
const MAX_CLASS_SIZE = 0x7fff_ffff;

interface DeclaredField {
  readonly declaration: FieldDeclaration;
  readonly type: FieldType;
  readonly member: Member;
}

export class ClassReader {
  readonly types: TypeReader;
  readonly #constants: Constants;
  readonly #done = new Map<ClassPrototype, StructClass>();
  readonly #pending: ClassPrototype[] = [];
  readonly #names = new Map<string, ClassPrototype>();

  constructor(
    survey: Survey,
    private readonly generated: Generated,
  ) {
    this.#constants = new Constants(survey);
    this.types = new TypeReader(survey, this.#constants, generated, (prototype, use) =>
      this.read(prototype, use),
    );
  }

  read(prototype: ClassPrototype, use: Node = prototype.identifierNode): StructClass {
    const known = this.#done.get(prototype);
    if (known) return known;
    const start = this.#pending.indexOf(prototype);
    if (start >= 0) {
      const { name } = prototype;
      const cycle = [...this.#pending.slice(start), prototype].map((each) => each.name).join(" > ");
      throw new SourceError(
        use,
        `${name} contains itself (${cycle}): write "${name} | null" for a pointer`,
      );
    }
    this.#pending.push(prototype);
    try {
      const laidOut = blaming(prototype.identifierNode, () => this.#layOut(prototype));
      this.#done.set(prototype, laidOut);
      return laidOut;
    } finally {
      this.#pending.pop();
    }
  }

  /** The name in the module's layouts. Of two classes with one name, the second gets its path. */
  nameOf(prototype: ClassPrototype): string {
    const name = qualifiedName(prototype);
    if (!this.#names.has(name)) this.#names.set(name, prototype);
    return this.#names.get(name) === prototype ? name : prototype.internalName;
  }

  #layOut(prototype: ClassPrototype): StructClass {
    const declaration = prototype.declaration as ClassDeclaration;
    checkPlain(declaration);
    checkNotSerialised(declaration);
    const evaluate = (node: Expression): number =>
      Number(this.#constants.evaluate(node, prototype));
    const { union, ...options } = classAttributes(declaration, evaluate);
    const declared = instanceFields(declaration).map((field) =>
      blaming(field.name, () => this.#readField(field, prototype, evaluate)),
    );
    const members = declared.map(
      ({ declaration, member }) => [declaration.name.text, member] as const,
    );
    const layout = defineRecord(
      union ? "union" : "struct",
      this.nameOf(prototype),
      members,
      options,
    );
    if (layout.size > MAX_CLASS_SIZE) {
      throw new SourceError(
        declaration.name,
        `${layout.name} takes ${layout.size} bytes; a class holds at most ${MAX_CLASS_SIZE}`,
      );
    }
    const fields = declared
      .filter(({ member }) => member.named || isRecord(member.type))
      .map(({ declaration, type }, index) => ({
        name: declaration.name.text,
        declaration,
        type,
        place: layout.fields[index]!,
      }));
    return { kind: "struct", layout, source: this.generated.alias(prototype), fields, prototype };
  }

  #readField(
    declaration: FieldDeclaration,
    scope: Element,
    evaluate: (node: Expression) => number,
  ): DeclaredField {
    if (!declaration.type)
      throw new SourceError(declaration, "a field of a @reprC class needs a type");
    const attributes = fieldAttributes(declaration, evaluate);
    const { bitWidth, minAlign, anonymous } = attributes;
    const type = this.types.read(declaration.type, scope, attributes);
    let member: Member =
      bitWidth === undefined
        ? toMember(type.layout, "a field")
        : bits(type.layout as ScalarLayout, bitWidth);
    if (minAlign !== undefined) member = aligned(member, minAlign);
    return { declaration, type, member: anonymous ? { ...member, named: false } : member };
  }
}

export function instanceFields({ members }: ClassDeclaration): FieldDeclaration[] {
  return members.filter(
    (member): member is FieldDeclaration =>
      member instanceof FieldDeclaration && !member.is(CommonFlags.Static),
  );
}

function qualifiedName({ name, parent }: Element): string {
  return parent instanceof File ? name : `${qualifiedName(parent)}.${name}`;
}

function checkPlain({ name, isGeneric, extendsType, implementsTypes }: ClassDeclaration): void {
  if (isGeneric) throw new SourceError(name, "a @reprC class cannot be generic");
  const base = extendsType ?? implementsTypes?.[0];
  if (base)
    throw new SourceError(
      base,
      "a @reprC class cannot extend or implement: make the base its first field",
    );
}

/** json-as writes code that looks for the fields, and for an object of the collector's. */
function checkNotSerialised(declaration: ClassDeclaration): void {
  for (const name of ["json", "serializable"]) {
    if (!findDecorator(declaration, name)) continue;
    throw new SourceError(
      declaration.name,
      `${declaration.name.text} cannot be both @${name} and @reprC: copy its fields to a separate @${name} class`,
    );
  }
}

/** Shows a layout that C would refuse at the node that asked for it. */
function blaming<T>(node: Node, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof LayoutError ? new SourceError(node, error.message) : error;
  }
}
