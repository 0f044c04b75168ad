// How WebAssembly's Basic C ABI passes a value.
//
//   an empty struct                        not at all
//   a scalar, or a struct of just one      as that number
//   a 128-bit number                       as two i64s, and returned like a struct
//   any other struct or union              as the address of a copy
//   one that is marked `indirect`          the same, however little it holds
//   one that has `passedAs`                as that number, whatever it holds
//   a result that goes by address          through an address that goes before the arguments

import { LayoutError } from "../errors.js";
import { isFlexible } from "./arrays.js";
import { isHollow } from "./hollow.js";
import { invalidLayout } from "./limits.js";
import { isRecord, type Layout, type ScalarLayout } from "./model.js";
import { oncePerType } from "./once-per-type.js";
import { i8, scalarBehind, scalarNamed, u128, u8 } from "./scalars.js";

export type Passing =
  | { readonly how: "ignored" | "indirect" }
  /** The value's bytes, read as `scalar`. */
  | { readonly how: "direct"; readonly scalar: ScalarLayout };

export function passingOf(type: Layout): Passing {
  if (type.kind === "array" || type.kind === "chars") {
    throw invalidLayout(
      `C cannot pass the array ${type.name} by value: use a pointer, or put it in a struct`,
    );
  }
  if (isEmpty(type)) return { how: "ignored" };
  const scalar = singleScalar(type);
  return scalar ? { how: "direct", scalar } : { how: "indirect" };
}

/** Undefined for a type that cannot be passed by value. */
export function tryPassing(type: Layout): Passing | undefined {
  try {
    return passingOf(type);
  } catch (error) {
    if (error instanceof LayoutError) return undefined;
    throw error;
  }
}

function isEmpty(type: Layout): boolean {
  return isHollow(type) && !holdsIndirect(type);
}

const holdsIndirect: (type: Layout) => boolean = /* @__PURE__ */ oncePerType((type) => {
  if (type.kind === "array") return type.length > 0 && holdsIndirect(type.element);
  return (
    isRecord(type) && (!!type.indirect || type.fields.some((field) => holdsIndirect(field.type)))
  );
});

/** The one number that fills the whole type, if there is one. */
function singleScalar(type: Layout): ScalarLayout | undefined {
  const only = (parts: readonly Layout[]): ScalarLayout | undefined => {
    // In a struct, a hollow part leaves room for a whole number only by [[no_unique_address]].
    const takesNoPart = type.kind === "struct" ? isHollow : isEmpty;
    const [part, other] = parts.filter((each) => !takesNoPart(each));
    return part && !other && !isFlexible(part) && part.size === type.size
      ? singleScalar(part)
      : undefined;
  };
  switch (type.kind) {
    case "struct":
    case "union":
      if (type.passedAs) return singleScalar(type.passedAs);
      return type.indirect ? undefined : only(type.fields.map((field) => field.type));
    case "tagged":
      return only(
        [type.tag, ...type.variants.flatMap((variant) => variant.fields)].map(
          (field) => field.type,
        ),
      );
    case "array":
      return only([type.element]);
    case "chars":
      return type.size === 1 ? i8 : undefined;
    case "opaque":
      if (type.name === "long double") return u128;
      throw invalidLayout(
        `cannot tell how C passes ${type.name} (${type.reason}): pass a pointer to it`,
      );
    default: {
      const { name, encoding } = scalarBehind(type)!;
      return encoding === "bool" ? u8 : scalarNamed(name.replace(/be$/, ""));
    }
  }
}
