// Makes Vitest compare and print views, slices, cells and strings by what they hold.
//
// A view keeps its state in private fields, so to Vitest any two are equal, and the clone that it
// makes for a diff cannot be read. An equality tester mends the verdicts. But a diff is made only
// when the test has ended, and asymmetric matchers come before any tester. So the matchers that
// compare deeply, and every failure, are also handed plain values through Chai.

import { chai, expect } from "vitest";
import { LinmemError, attempt } from "../errors.js";
import { Reference } from "../memory/place.js";
import { plainValue, toCompare, toShow } from "./plain.js";

type Tester = Parameters<typeof expect.addEqualityTesters>[0][number];
type Method = (this: object, ...args: unknown[]) => unknown;

const DEEP_MATCHERS = ["toEqual", "toStrictEqual", "toMatchObject", "toContainEqual"];

export function compareByValue(): void {
  expect.addEqualityTesters([hasSameValue]);
  expect.addSnapshotSerializer({
    test: (value) => value instanceof Reference,
    serialize: (reference: Reference, config, indentation, depth, seen, print) =>
      print(plainValue(reference), config, indentation, depth, seen),
  });
  const assertion = chai.Assertion.prototype as unknown as { assert: Method };
  for (const name of DEEP_MATCHERS)
    chai.util.overwriteMethod(assertion, name, (matcher: Method) =>
      showingValues(givenValues(matcher)),
    );
  // Not overwritten in Chai's way, which would start each failure's stack inside its matcher.
  assertion.assert = showingValues(assertion.assert);
}

/** `not.toBe` asks this too, so what cannot be read is equal only to itself, and is no error. */
const hasSameValue: Tester = function (a: unknown, b: unknown, testers) {
  if (!(a instanceof Reference || b instanceof Reference)) return undefined;
  if (a === b) return true;
  const read = attempt(LinmemError, () => [toCompare(a), toCompare(b)]);
  return read.ok && this.equals(read.value[0], read.value[1], testers);
};

function givenValues(matcher: Method): Method {
  return function (...expected) {
    const subject: unknown = chai.util.flag(this, "object");
    chai.util.flag(this, "object", toCompare(subject));
    try {
      return matcher.apply(this, expected.map(toCompare));
    } finally {
      chai.util.flag(this, "object", subject);
    }
  };
}

function showingValues(method: Method): Method {
  return function (...args) {
    try {
      return method.apply(this, args);
    } catch (error) {
      if (error instanceof chai.AssertionError) {
        const failure = error as { actual?: unknown; expected?: unknown };
        for (const side of ["actual", "expected"] as const)
          if (side in failure) failure[side] = toShow(failure[side]);
      }
      throw error;
    }
  };
}
