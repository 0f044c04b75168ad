// A C library of random signatures. Each function mixes its arguments, and what its callback returns,
// into a digest. Beside each is a function that makes the same call from C.

import { cHeader, cTypeName } from "../differential/c-header.js";
import { generateTypes, isFlexible, isRecord } from "../differential/generator.js";
import { Random } from "../differential/random.js";
import { cInitializer, leavesOf, sampleOf } from "../differential/samples.js";

const integer = (bits, signed) => ({
  kind: "integer",
  name: `${signed ? "i" : "u"}${bits}`,
  bits,
  signed,
});
const SCALARS = [
  ...[8, 16, 32, 64, 128].flatMap((bits) => [integer(bits, false), integer(bits, true)]),
  { kind: "bool", name: "bool", bits: 1 },
  { kind: "float", name: "f32" },
  { kind: "float", name: "f64" },
  { kind: "longDouble", name: "longDouble" },
];

const PRELUDE = `#include "random.h"
static unsigned long long digest;
static void mix(const void *data, unsigned long size) {
  for (const unsigned char *byte = data; size--; byte++) digest = (digest ^ *byte) * 1099511628211ull;
}
unsigned long long take_digest(void) { unsigned long long all = digest; digest = 1; return all; }`;

/** `calls` has each function's samples: `args`, `result`, and perhaps a `callback` with its own. */
export function randomLibrary(seed, count) {
  const random = new Random(seed);
  const types = generateTypes({ seed, count: 40 });
  // The ABI passes a record of one number as that number, and few random ones are so small.
  const wrappers = SCALARS.map((type, index) => ({
    kind: index % 2 ? "union" : "struct",
    name: `One${index}`,
    members: [
      { name: "only", type: index % 3 ? type : { kind: "array", element: type, length: 1 } },
    ],
  }));
  const records = types.records.filter(({ members }) => !isFlexible(members.at(-1).type));
  const pools = [SCALARS, SCALARS, types.enums, wrappers, records, records];
  const sample = () => sampleOf(random.pick(random.pick(pools)), random, 32);
  const samples = () => ({
    args: Array.from({ length: random.between(0, 6) }, sample),
    result: random.chance(85) ? sample() : undefined,
  });
  const calls = Array.from({ length: count }, (_, index) => ({
    name: `f${index}`,
    ...samples(),
    callback: random.chance(60) ? samples() : undefined,
  }));
  const header = [
    cHeader({ ...types, records: [...types.records, ...wrappers] }),
    "unsigned long long take_digest(void);",
    ...calls.map((call) => `${prototype(call.name, call)};\nvoid ${call.name}_from_within(void);`),
  ];
  return { calls, header: header.join("\n"), source: [PRELUDE, ...calls.map(define)].join("\n") };
}

const typeOf = (sample) => (sample ? cTypeName(sample.type) : "void");
const valueOf = (sample) =>
  `(${typeOf(sample)})${isRecord(sample.type) ? cInitializer(sample) : `(${cInitializer(sample)})`}`;

function prototype(name, { args, result, callback }) {
  const parameters = args.map((each, index) => `${typeOf(each)} a${index}`);
  if (callback) parameters.push(prototype("(*callback)", callback));
  return `${typeOf(result)} ${name}(${parameters.join(", ") || "void"})`;
}

function mixing(name, sample) {
  return leavesOf(sample, name).map(({ path, type }) => {
    if (type.kind === "chars") return `mix(${path}, ${type.length});`;
    const wide = type.kind === "pointer" ? "void *" : cTypeName(type);
    return `{ ${wide} leaf = (${wide})${path}; mix(&leaf, sizeof leaf); }`;
  });
}

function define(call) {
  const { name, args, result, callback } = call;
  const returning = (sample) => (sample ? `return ${valueOf(sample)};` : "");
  const body = args.flatMap((each, index) => mixing(`a${index}`, each));
  const given = args.map(valueOf);
  const lines = [];
  if (callback) {
    const calling = `callback(${callback.args.map(valueOf).join(", ")});`;
    if (!callback.result) body.push(calling);
    else
      body.push(`${typeOf(callback.result)} back = ${calling}`, ...mixing("back", callback.result));
    lines.push(
      `static ${prototype(`${name}_callback`, callback)} { ${returning(callback.result)} }`,
    );
    given.push(`${name}_callback`);
  }
  return [
    ...lines,
    `${prototype(name, call)} { ${body.join(" ")} ${returning(result)} }`,
    `void ${name}_from_within(void) { ${name}(${given.join(", ")}); }`,
  ].join("\n");
}
