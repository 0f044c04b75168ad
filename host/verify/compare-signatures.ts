// Compares a signature with the one that a compiler recorded, as the values travel: so `out(T)` may
// stand for a `T *` or for a large result, and an integer for an address.

import { tryPassing, type Passing } from "../layout/abi.js";
import { isIncomplete } from "../layout/declarations.js";
import { isRecord, type Layout, type PointerLayout, type Signature } from "../layout/model.js";
import { displayName } from "../layout/pointers.js";
import { isInteger, scalarBehind } from "../layout/scalars.js";
import { count } from "../phrases.js";
import { compareLayouts } from "./compare.js";
import type { Mismatch } from "./report.js";

/** One value that goes into a call, or comes out. */
interface Passed {
  readonly label: string;
  readonly type: Layout;
  /** Set where C passes the address of a value that the source passes whole. */
  readonly isByAddress: boolean;
}

interface Difference {
  readonly label: string;
  readonly kind: Mismatch["kind"];
  readonly expected: string;
  readonly actual: string;
  /** What differs within the two types, where their names do not show it. */
  readonly detail?: string;
}

const RESULT = "result";
const SPREAD = "this rustc passes its fields as separate parameters";

export function compareSignatures(
  name: string,
  expected: Signature,
  actual: Signature,
): Mismatch[] {
  return differences(expected, actual, false).map(({ label, detail, ...found }) => {
    const subject = label ? `${name}'s ${label} is` : `${name} takes`;
    const message = `${subject} ${found.expected} in the definition, and ${found.actual} in the module${detail ? `: ${detail}` : ""}`;
    return { ...found, type: name, ...(label && { field: label }), message };
  });
}

/** False for a definition that lists the fields which the module's function spreads. */
export function isComparable(expected: Signature, actual: Signature): boolean {
  return !actual.spreads || expected.parameters.length <= actual.parameters.length;
}

/** A variable is to its address what an out-parameter's type is to the parameter. */
export function compareVariables(name: string, expected: Layout, actual: Layout): Mismatch[] {
  const found = comparePointees(expected, actual);
  if (found === undefined) return [];
  const [a, b] = [describe(expected), describe(actual)];
  const message = `${name} is ${a} in the definition, and ${b} in the module${found && `: ${found}`}`;
  return [{ kind: "type", type: name, expected: a, actual: b, message }];
}

function differences(expected: Signature, actual: Signature, isCallback: boolean): Difference[] {
  const [given, taken] = [travelling(expected), travelling(actual)];
  const results = {
    label: RESULT,
    kind: "type" as const,
    expected: describe(expected.result),
    actual: describe(actual.result),
    detail: passingNote(expected.result, actual.result),
  };
  const isHidden = ({ label }: Passed): boolean => label === RESULT;
  if (given.into.length !== taken.into.length) {
    if (given.into.some(isHidden) !== taken.into.some(isHidden)) return [results];
    const list = ({ parameters }: Signature): string =>
      `(${parameters.map((type) => displayName(type)).join(", ")})`;
    const kind = given.into.length < taken.into.length ? "extra" : "missing";
    return [{ label: "", kind, expected: list(expected), actual: list(actual) }];
  }
  const pairs = taken.into.map((each, index): [Passed, Passed] => [given.into[index]!, each]);
  if (given.back && taken.back) pairs.push([given.back, taken.back]);
  // A caller may ignore a result, but a callback must give one.
  const lacksResult = given.back ? !taken.back : isCallback && !!taken.back;
  return [
    ...pairs.flatMap(([a, b]): Difference[] => {
      const isSpread = actual.spreads && b.isByAddress && !isHidden(b);
      const detail = isSpread ? SPREAD : comparePassed(a, b, !isCallback && b.label !== RESULT);
      if (detail === undefined) return [];
      const kind = a.type.size === b.type.size ? "type" : "size";
      return [
        { label: b.label, kind, expected: describe(a.type), actual: describe(b.type), detail },
      ];
    }),
    ...(lacksResult ? [results] : []),
  ];
}

function travelling({ parameters, result, names }: Signature): { into: Passed[]; back?: Passed } {
  const passed = (type: Layout, label: string): Passed[] => {
    const passing = tryPassing(type);
    if (passing?.how === "ignored") return [];
    const isLarge = label === RESULT && passing?.how === "direct" && passing.scalar.size === 16;
    return [{ label, type, isByAddress: passing?.how !== "direct" || isLarge }];
  };
  const into = parameters.flatMap((type, index) =>
    passed(type, names[index] ? `parameter ${names[index]}` : `parameter ${index + 1}`),
  );
  const [back] = result ? passed(result, RESULT) : [];
  return back?.isByAddress ? { into: [back, ...into] } : { into, back };
}

/** Says how a module's type travels, where a definition of the same fields would not. */
function passingNote(expected: Layout | undefined, actual: Layout | undefined): string {
  const [a, b] = [expected, actual].map((type) => type && isRecord(type) && tryPassing(type));
  if (!a || !b || expected!.size !== actual!.size || carrierOf(a) === carrierOf(b)) return "";
  if (b.how !== "direct")
    return "the module passes it by address, so declare it { indirect: true }";
  return `the module passes it as a number, so declare it { passedAs: ${b.scalar.name} }`;
}

function carrierOf(passing: Passing): string {
  if (passing.how !== "direct") return passing.how;
  return passing.scalar.encoding === "float" ? "float" : "integer";
}

/** Undefined if they agree. Otherwise what more there is to say, if anything. */
type Verdict = string | undefined;

function comparePassed(expected: Passed, actual: Passed, isArgument: boolean): Verdict {
  const [a, b] = [expected.type, actual.type];
  const note = passingNote(a, b);
  if (note) return compareValues(a, b) ?? note;
  if (expected.isByAddress || actual.isByAddress) {
    const [first, second] = [expected, actual].map(({ type, isByAddress }) =>
      isByAddress ? type : type.kind === "pointer" ? type.target : undefined,
    );
    if (first && second) return comparePointees(first, second);
    return isAddress(expected) && isAddress(actual) ? undefined : "";
  }
  if (a.kind === "pointer" && b.kind === "pointer") {
    const losesWrites = isArgument && a.access === "const" && b.access === "mut";
    return losesWrites
      ? "it is not const, so what the function writes would be lost"
      : comparePointers(a, b);
  }
  if (isRecord(a) === isRecord(b)) return compareValues(a, b);
  if (pointsTo(a, b) || pointsTo(b, a)) return "";
  // A struct of one number travels as that number.
  const [first, second] = [a, b].map(tryPassing);
  return first?.how === "direct" && second?.how === "direct"
    ? compareValues(first.scalar, second.scalar)
    : "";
}

function pointsTo(pointer: Layout, type: Layout): boolean {
  const target = pointer.kind === "pointer" && pointer.target;
  return !!target && isRecord(target) && compareValues(target, type) === undefined;
}

function isAddress({ type, isByAddress }: Passed): boolean {
  return isByAddress || type.kind === "pointer" || (isInteger(type) && type.size >= 4);
}

function comparePointers(expected: PointerLayout, actual: PointerLayout): Verdict {
  if ((expected.to === "function") !== (actual.to === "function")) return "";
  if (expected.signature && actual.signature) {
    if (!isComparable(expected.signature, actual.signature)) return undefined;
    const [first] = differences(expected.signature, actual.signature, true);
    if (!first) return undefined;
    const subject = first.label ? `its ${first.label} is` : "it takes";
    return `${subject} ${first.expected} in the one, and ${first.actual} in the other${first.detail ? `: ${first.detail}` : ""}`;
  }
  const [a, b] = [expected.target, actual.target];
  if (a && b) return comparePointees(a, b);
  const other = a ?? b;
  const isText = expected.to === "string" || actual.to === "string";
  return !isText || !other || isByte(elementOf(other)) ? undefined : "";
}

/** A pointer does not say how many it points to, so an array stands for its element. */
function comparePointees(expected: Layout, actual: Layout): Verdict {
  const [a, b] = [elementOf(expected), elementOf(actual)];
  if (isIncomplete(a) || isIncomplete(b)) return undefined;
  if (a.kind === "pointer" && b.kind === "pointer") return undefined;
  return isByte(a) && isByte(b) ? undefined : compareValues(a, b);
}

function isByte(type: Layout): boolean {
  return type.kind === "chars" || (type.size === 1 && !!scalarBehind(type));
}

function elementOf(type: Layout): Layout {
  return type.kind === "array" ? elementOf(type.element) : type;
}

function compareValues(expected: Layout, actual: Layout): Verdict {
  const found = compareLayouts(expected, actual).filter(({ kind }) => kind !== "align");
  if (found.length === 0) return undefined;
  return expected.size === actual.size ? (found.find(({ field }) => field)?.message ?? "") : "";
}

function describe(type: Layout | undefined): string {
  if (!type) return "void";
  const hasSize = isRecord(type) || type.kind === "tagged";
  return hasSize ? `${type.name} (${count(type.size, "byte")})` : displayName(type);
}
