// Recognises `@reprC` classes, and the calls that copy them, while code is being generated.

import { Class, type Element, type Function as FunctionInstance, type Type } from "assemblyscript";
import { CommonFlags } from "./compiler.js";
import { reachableFields, type StructClass } from "./field-type.js";
import { libraryPath } from "./library.js";

/** The library's functions that copy their last argument if it is a struct, and keep nothing. */
const COPYING = new Set([
  ...["InlineArray", "Slice", "Vec"].flatMap((name) => [`${name}.set`, `${name}.uncheckedSet`]),
  ...[
    "Vec.push",
    "Vec.insert",
    "Pointer.set",
    "Cell.set",
    "Cell.constructor",
    "OnceCell.set",
    "toBytes",
  ],
]);

export class StructClasses {
  readonly #byDeclaration: ReadonlyMap<object, StructClass>;

  constructor(
    structs: readonly StructClass[],
    private readonly baseDir: string,
  ) {
    this.#byDeclaration = new Map(structs.map((type) => [type.prototype.declaration, type]));
  }

  of(element: Element | null): StructClass | undefined {
    return element instanceof Class ? this.#byDeclaration.get(element.declaration) : undefined;
  }

  /** A `Vec` from `new` is four words that nothing else refers to, as a plain struct is. */
  isVec(instance: Class | null): boolean {
    return instance?.prototype.name === "Vec" && !!libraryPath(instance.file.source, this.baseDir);
  }

  /** The type of the struct that a function only copies, if that is its last parameter. */
  copiedBy(callee: FunctionInstance): Type | undefined {
    const { declaration, parent, signature } = callee;
    const type = signature.parameterTypes.at(-1);
    if (!type || type.isNullableReference) return undefined;
    const isStruct = this.of(type.classReference) !== undefined;
    if (!isStruct && !this.isVec(type.classReference)) return undefined;
    const name = declaration.name.text;
    const owner = this.of(parent);
    if (owner) {
      const isField = reachableFields(owner.fields).some((field) => field.name === name);
      return isField && callee.is(CommonFlags.Set) ? type : undefined;
    }
    const qualified = parent instanceof Class ? `${parent.prototype.name}.${name}` : name;
    const isCopying = COPYING.has(qualified) && libraryPath(declaration.range.source, this.baseDir);
    return isCopying && isStruct ? type : undefined;
  }
}
