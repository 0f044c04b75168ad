// The source of the tests that checked casts make: are these bytes a value of the type?

import type { EnumLayout } from "../layout/model.js";
import { loadBits } from "./bit-fields.js";
import type { FieldType, StructType } from "./field-type.js";
import { CAST, LOAD, type Generated } from "./generated.js";

/** A condition on the struct at `base`. Any bytes are a union, since any member may be in use. */
export function structValidity(type: StructType, base: string, generated: Generated): string {
  const fields = type.layout.kind === "union" ? [] : type.fields;
  const tests = fields.map(({ type, place }) => {
    if (!place.bits) return validity(type, `${base} + ${place.offset}`, generated);
    if (type.layout.kind !== "enum") return undefined;
    return isNamed(
      type.layout,
      loadBits(base, place, place.bits, type.layout.base.name),
      generated,
    );
  });
  return tests.filter((test) => test !== undefined).join(" && ") || "true";
}

/** A class that stands for an enum in a cast, which to asc is only an i32. */
export function enumRule(type: FieldType, generated: Generated): string {
  const test = validity(type, `${CAST}<usize>(this)`, generated);
  return generated.declare(
    "Rule",
    (name) => `@unmanaged export class ${name} {
      @inline get __size(): usize { return 4; }
      @inline get __align(): usize { return 4; }
      @inline __isValid(): bool { return ${test}; }
    }`,
  );
}

/** Undefined where all bytes are valid. */
function validity(type: FieldType, address: string, generated: Generated): string | undefined {
  switch (type.kind) {
    case "address":
      return undefined;
    case "number":
      if (type.layout.kind === "enum")
        return isNamed(type.layout, `${LOAD}<${type.stored}>(${address})`, generated);
      return type.stored === "bool" ? `${LOAD}<u8>(${address}) <= 1` : undefined;
    case "struct":
      return `${CAST}<${type.source}>(${address}).__isValid()`;
    case "array": {
      const test = type.length ? validity(type.element, "at", generated) : undefined;
      if (!test) return undefined;
      const areValid = generated.declare(
        "areValid",
        (name) => `export function ${name}(start: usize): bool {
          for (let at = start; at < start + ${type.layout.size}; at += ${type.element.layout.size}) {
            if (!(${test})) return false;
          }
          return true;
        }`,
      );
      return `${areValid}(${address})`;
    }
  }
}

function isNamed({ values }: EnumLayout, value: string, generated: Generated): string {
  const tests = [...new Set(Object.values(values))].map(
    (each) => `if (value == ${each}) return true;`,
  );
  const test = generated.declare(
    "isNamed",
    (name) => `export function ${name}(value: i64): bool { ${tests.join(" ")} return false; }`,
  );
  return `${test}(<i64>${value})`;
}
