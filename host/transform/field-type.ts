// A field's type as the transform needs it: its layout, and how generated code spells it.

import type { ClassPrototype, FieldDeclaration } from "assemblyscript";
import type { AnyRecord, Field, Layout } from "../layout/model.js";

export type FieldType =
  /** A number, enum or vector. `stored` is its type in memory, which differs for a narrow enum. */
  | {
      readonly kind: "number";
      readonly layout: Layout;
      readonly source: string;
      readonly stored: string;
    }
  | { readonly kind: "address"; readonly layout: Layout; readonly source: string }
  | StructType
  | ArrayType;

export interface StructType {
  readonly kind: "struct";
  readonly layout: AnyRecord;
  readonly source: string;
  readonly fields: readonly ClassField[];
  /** Whether the library declares the class, with its own idea of which bytes are valid. */
  readonly isDescriptor?: true;
}

export interface ArrayType {
  readonly kind: "array";
  readonly layout: Layout;
  readonly source: string;
  readonly element: FieldType;
  /** Null for a flexible array. */
  readonly length: number | null;
}

export interface ClassField {
  /** Its name in AssemblyScript. An anonymous member has one, though its place does not. */
  readonly name: string;
  readonly type: FieldType;
  readonly place: Field;
  readonly declaration?: FieldDeclaration;
}

/** A `@reprC` class. */
export interface StructClass extends StructType {
  readonly prototype: ClassPrototype;
}

export function isStructClass(type: FieldType): type is StructClass {
  return "prototype" in type;
}

/** The fields that a class answers to: its own, and those of its anonymous members. */
export function reachableFields(fields: readonly ClassField[], base = 0): ClassField[] {
  return fields.flatMap((field) => {
    const offset = base + field.place.offset;
    const own = { ...field, place: { ...field.place, offset } };
    if (field.place.name !== "" || field.type.kind !== "struct") return [own];
    const lifted = reachableFields(field.type.fields, offset).filter(
      ({ place }) => place.name !== "",
    );
    return [own, ...lifted];
  });
}
