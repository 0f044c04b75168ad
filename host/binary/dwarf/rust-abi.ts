// Where rustc's `extern "C"` differs from clang's. It has two conventions:
//
//   standard   A union whose members are all numbers of one kind and size goes as that number.
//              clang passes it by address.
//   legacy     On wasm32-unknown-unknown before 1.89. A union goes as integers of its alignment, and
//              an argument that is more than one number is spread over several parameters.
//
// A layout can say how it travels as one number, so those cases are called. A spread one is refused.

import { tryPassing } from "../../layout/abi.js";
import type { AnyRecord, Layout, ScalarLayout } from "../../layout/model.js";
import { scalarNamed } from "../../layout/scalars.js";
import { Attribute } from "./constants.js";
import type { DebugInfo, Entry } from "./entries.js";
import { SourceFiles } from "./source-files.js";
import { targetOf } from "./target.js";
import { isBuiltIn, pathOf } from "./type-names.js";

const FIRST_STANDARD_MINOR = 89;
const LEGACY_TARGET = "wasm32-unknown-unknown";

const targets = /* @__PURE__ */ new WeakMap<DebugInfo, string>();

function followsLegacyAbi({ unit: { root, info } }: Entry): boolean {
  const minor = /rustc version 1\.(\d+)/.exec(String(root.value(Attribute.producer)))?.[1];
  if (minor === undefined || Number(minor) >= FIRST_STANDARD_MINOR) return false;
  if (!targets.has(info)) targets.set(info, targetOf(info.file, info, new SourceFiles()));
  return targets.get(info) === LEGACY_TARGET;
}

/** What a Rust union's layout must add for calls to pass it as rustc does. */
export function unionPassing(
  entry: Entry,
  union: AnyRecord,
): Pick<AnyRecord, "indirect" | "passedAs"> | undefined {
  // Those of the standard library, such as `MaybeUninit`, travel as the one value that they hold.
  if (union.size === 0 || isBuiltIn(pathOf(entry))) return undefined;
  const inC = numberOf(union);
  if (followsLegacyAbi(entry)) {
    const scalar = fillerOf(union);
    if (!scalar) return inC && { indirect: true };
    return inC && !isFloat(inC) ? undefined : { passedAs: scalar };
  }
  const scalar = !inC && commonNumberOf(union);
  return scalar ? { passedAs: scalar } : undefined;
}

/** Whether a function takes the parts of one of these parameters, and not the address of a copy. */
export function spreadsAny(routine: Entry, parameters: readonly Layout[]): boolean {
  const isSpread = (type: Layout): boolean => tryPassing(type)?.how === "indirect";
  return parameters.some(isSpread) && followsLegacyAbi(routine);
}

/** The one integer that stands for a legacy union. Two of 64 bits travel as one of 128 does. */
function fillerOf({ size, align }: AnyRecord): ScalarLayout | undefined {
  const isOne = size === align || (size === 16 && align === 8);
  return isOne ? scalarNamed(`u${size * 8}`) : undefined;
}

function commonNumberOf({ fields, size }: AnyRecord): ScalarLayout | undefined {
  const numbers = fields.filter(({ type }) => type.size > 0).map(({ type }) => numberOf(type));
  const [first] = numbers;
  const isAlike = (each: ScalarLayout | undefined): boolean =>
    each?.size === size && isFloat(each) === isFloat(first!);
  return numbers.every(isAlike) ? first : undefined;
}

/** The number that a value would be passed as, if it is one. */
function numberOf(type: Layout): ScalarLayout | undefined {
  if (type.kind === "array") return type.length === 1 ? numberOf(type.element) : undefined;
  const passing = tryPassing(type);
  return passing?.how === "direct" ? passing.scalar : undefined;
}

function isFloat({ encoding }: ScalarLayout): boolean {
  return encoding === "float";
}
