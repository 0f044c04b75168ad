// Generated code and the closures that stand in for it must agree on every result and every error.

import fc from "fast-check";
import * as linmem from "linmem";
import { expect, test } from "vitest";

const {
  array,
  attach,
  bigEndian,
  bind,
  bits,
  disableCodeGeneration,
  struct,
  toBytes,
  unchecked,
  union,
} = linmem;

const SCALARS = [
  "u8",
  "i8",
  "u16",
  "i16",
  "u32",
  "i32",
  "u64",
  "i64",
  "f32",
  "f64",
  "bool",
  "u128",
];
const NAMES = ["a", "b", "c", "length", "constructor", "__proto__", "two words", 'a"b'];
const ODD_VALUES = [
  -1,
  256,
  2 ** 32,
  0.5,
  NaN,
  -0,
  2n ** 64n,
  1n,
  "1",
  null,
  undefined,
  true,
  [],
  {},
];

const { shape: anyShape } = fc.letrec((tie) => ({
  leaf: fc.record({
    scalar: fc.constantFrom(...SCALARS),
    twist: fc.constantFrom("", "", "", "", "", "bigEndian", "bits", "array"),
  }),
  shape: fc.record({
    kind: fc.constantFrom("struct", "struct", "struct", "packed", "union"),
    fields: fc.uniqueArray(
      fc.tuple(
        fc.oneof(
          { weight: 9, arbitrary: fc.constantFrom(...NAMES.slice(0, 4)) },
          fc.constantFrom(...NAMES),
        ),
        fc.oneof({ maxDepth: 2 }, tie("leaf"), tie("leaf"), tie("shape")),
      ),
      { minLength: 1, maxLength: 4, selector: ([name]) => name },
    ),
  }),
}));

function layoutOf({ scalar, twist, kind, fields }) {
  if (fields) {
    const members = Object.fromEntries(fields.map(([name, shape]) => [name, layoutOf(shape)]));
    return kind === "union"
      ? union("U", members)
      : struct("S", members, { packed: kind === "packed" });
  }
  const type = linmem[scalar];
  if (twist === "bigEndian" && type.size > 1) return bigEndian(type);
  if (twist === "bits" && /^[ui]/.test(scalar)) return bits(type, 7);
  return twist === "array" ? array(type, 2) : type;
}

/** Mostly a whole, valid value. The dice sometimes spoil, drop, add, inherit or reorder a part. */
function valueOf({ scalar, twist, kind, fields }, roll) {
  if (roll(14) === 0) return ODD_VALUES[roll(ODD_VALUES.length)];
  if (!fields) {
    const one = () =>
      scalar === "bool" ? true : /^[ui](64|128)/.test(scalar) ? BigInt(roll(60)) : roll(60);
    return twist === "array" ? [one(), one()] : one();
  }
  const named = kind === "union" && roll(5) > 0 ? fields.slice(-1) : fields;
  const entries = named.map(([name, shape]) => [name, valueOf(shape, roll)]);
  const changes = [
    () => Object.fromEntries(entries.slice(1)),
    () => Object.fromEntries([...entries, ["extra", 1]]),
    () => Object.fromEntries(entries.toReversed()),
    () => Object.create(Object.fromEntries(entries)),
  ];
  return changes[roll(14)]?.() ?? Object.fromEntries(entries);
}

function outcomesOf([shape, dice]) {
  let next = 0;
  const roll = (sides) => dice[next++ % dice.length] % sides;
  const [type, value] = [layoutOf(shape), valueOf(shape, roll)];
  const memory = new WebAssembly.Memory({ initial: 1 });
  const heap = attach(memory, { malloc: () => 4096, free() {} });
  const calling = attach(memory, { malloc: (size) => (size > 1000 ? 16_384 : 32_768), free() {} });
  const arena = heap.arena({ capacity: 4096 });
  const assign = (view) => Object.keys(value ?? {}).forEach((name) => (view[name] = value[name]));
  const Wrapped = struct("Wrapped", { value: type, last: linmem.u8 });
  const passed = [];
  const bytesAt = (address) => new Uint8Array(memory.buffer, address, Wrapped.size);
  const actions = [
    () => toBytes(type, value),
    () => heap.write(type, 4096, value),
    () => heap.slice(type, 4096, 2).set(1, value),
    () => assign(heap.view(type, 4096)),
    () => assign(unchecked(heap.slice(type, 4096, 2)).get(1)),
    () => arena.alloc(type).toJSON(),
    () => arena.alloc(type, value).toJSON(),
    () => heap.read(type, 4099),
    () => Array.from(heap.slice(type, 4096, 2), (view) => view.toJSON()),
    () => heap.viewer(type)(4097).toJSON(),
    () =>
      bind(calling, (address) => void passed.push(...bytesAt(address)), [Wrapped])({
        value,
        last: 1,
      }) ?? passed,
  ];
  return actions.map((action) => {
    const bytes = new Uint8Array(memory.buffer, 4096, 2 * type.size + 8).fill(0x41);
    arena.reset();
    try {
      return { result: action(), bytes: Buffer.from(bytes).toString("hex") };
    } catch (error) {
      if (!(error instanceof linmem.LinmemError)) throw error;
      return { error: error.message, bytes: Buffer.from(bytes).toString("hex") };
    }
  });
}

test("views, values, arenas and calls behave the same without generated code", () => {
  const dice = fc.array(fc.integer({ min: 1, max: 1e6 }), { minLength: 40, maxLength: 40 });
  const cases = fc.sample(fc.tuple(anyShape, dice), { numRuns: 600, unbiased: true });
  const generated = cases.map(outcomesOf);
  disableCodeGeneration();
  cases.forEach((each, index) => expect(outcomesOf(each)).toEqual(generated[index]));

  const refusals = generated.filter(([, write]) => write.error);
  expect(refusals.length).toBeGreaterThan(60);
  expect(refusals.length).toBeLessThan(400);
  for (const [, write] of refusals) expect(write.bytes).toMatch(/^(41)+$/);
});
