// JSON documents with one value made wrong, for the tests of what reads stored data.

import fc from "fast-check";

/** What shows that a message is the JavaScript engine's, or has a value spelt by accident. */
export const ENGINE_WORDS =
  /is not a function|not iterable|Cannot (?:read|convert|destructure|mix)|cannot be converted|Invalid (?:array|typed|string|type)|Maximum call|Unexpected|in JSON|\[object /;

const WRONG = [
  ...[undefined, null, true, -1, 0, 1, 3, 0.5, 2 ** 32, 1e300, "", "x", "7", "__proto__"],
  ...[[], [null], [[]], [7], {}, { toString: null }, [{ toString: null }]],
];

export function damaged(document) {
  return fc
    .tuple(fc.constantFrom(...pathsIn(document)), fc.constantFrom(...WRONG))
    .map(([path, value]) => {
      const copy = structuredClone(document);
      path.slice(0, -1).reduce((parent, key) => parent[key], copy)[path.at(-1)] = value;
      return copy;
    });
}

function pathsIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ]);
}
