import { array, cString, f32, i32, pointer, struct, taggedUnion, u8, union } from "linmem";
import { analyseHeap, decodeSnapshot, encodeSnapshot, totalsByType } from "linmem/snapshot";
import { expect, test } from "vitest";
import { madeUp, to } from "./made-up.js";

const Node = struct("Node", { key: i32, next: pointer(() => Node) });
const Pair = struct("Pair", { weight: f32, other: pointer(() => Node) });
const Base = struct("Base", { id: i32, flags: i32 });
const Derived = struct("Derived", { base: Base, child: pointer(Node), spare: i32 });

const variable = (target, position) => ({
  name: `v${position}`,
  layout: pointer(target),
  words: [to(position)],
});
const typesOf = (blocks, options) =>
  [...analyseHeap(madeUp(blocks, options).snapshot).blocks]
    .filter(({ name }) => !name)
    .map(({ type }) => type);

test("a type spreads from a variable along a list, and is marked as inferred", () => {
  const { snapshot } = madeUp([
    variable(Node, 1),
    { words: [1, to(2)] },
    { words: [2, 0] },
    { words: [3, 0] },
  ]);
  expect([...analyseHeap(snapshot).blocks].slice(1)).toMatchObject([
    { type: "Node", layout: Node, inferred: "pointer" },
    { type: "Node", inferred: "pointer" },
    expect.not.objectContaining({ type: "Node" }),
  ]);
  expect(snapshot.blocks.at(1).type).toBeUndefined();
});

test("it spreads from a block that its site has typed", () => {
  const { snapshot } = madeUp([
    { layout: Node, inferred: "site", words: [1, to(1)] },
    { words: [2, 0] },
  ]);
  expect([...analyseHeap(snapshot).blocks].map(({ inferred }) => inferred)).toEqual([
    "site",
    "pointer",
  ]);
});

test.each([
  ["a multiple of its size is an array", 24, "Node[]"],
  ["any other size is not typed", 20, undefined],
  ["nor is a smaller block", 4, undefined],
])("%s", (_, size, type) => expect(typesOf([variable(Node, 1), { size }])).toEqual([type]));

test("a flexible array takes the rest, and its pointers are followed", () => {
  const Table = struct("Table", { count: i32, items: array(pointer(Node)) });
  expect(typesOf([variable(Table, 1), { words: [2, 0, to(2)] }, { size: 8 }])).toEqual([
    "Table",
    "Node",
  ]);
});

test("void, the middle of a block and a member of a union say nothing", () => {
  const Either = union("Either", { node: pointer(Node), pair: pointer(Pair) });
  const inside = { name: "inside", layout: pointer(Node), words: [to(4, 8)] };
  const either = { name: "either", layout: Either, words: [to(5)] };
  const blocks = [variable(undefined, 3), inside, either, { size: 8 }, { size: 16 }, { size: 8 }];
  expect(typesOf(blocks)).toEqual([undefined, undefined, undefined]);
});

test("a tagged union's pointer counts only in the variant that it holds", () => {
  const Link = taggedUnion("Link", { Some: { node: pointer(Node) }, Count: { count: i32 } });
  const link = (tag) => [{ name: "link", layout: Link, words: [tag, to(1)] }, { size: 8 }];
  expect([typesOf(link(0)), typesOf(link(1))]).toEqual([["Node"], [undefined]]);
});

test("a block that two pointers disagree on is untyped, and so is what was typed through it", () => {
  // The second claim comes only after the first has been followed.
  const late = [variable(pointer(pointer(Pair)), 4), { words: [to(5)] }, { words: [to(1)] }];
  const early = [variable(Node, 1), { words: [1, to(2)] }, { words: [2, 0] }];
  expect(typesOf(early)).toEqual(["Node", "Node"]);
  expect(typesOf([...early, ...late])).toEqual([undefined, undefined, "Pair**", "Pair*"]);
});

test("a pointer that disagrees with the site leaves the block untyped", () => {
  expect(typesOf([variable(Pair, 1), { layout: Node, inferred: "site" }])).toEqual([undefined]);
});

test("no pointer changes a type that is certain", () => {
  expect(typesOf([variable(Pair, 1), { layout: Node }])).toEqual(["Node"]);
});

test("a pointer to a first member, or to bytes, agrees with one to the whole", () => {
  const block = [{ words: [0, 0, to(4), 0] }, { size: 8 }];
  for (const order of [
    [Base, u8, Derived],
    [Derived, u8, Base],
  ])
    expect(typesOf([...order.map((type) => variable(type, 3)), ...block])).toEqual([
      "Derived",
      "Node",
    ]);
});

test("a block that may as well be a derived struct is not taken for an array of its base", () => {
  const blocks = [variable(Base, 1), { size: 16 }];
  expect(typesOf(blocks)).toEqual(["Base[]"]);
  expect(typesOf(blocks, { types: [Derived] })).toEqual([undefined]);
});

test("a pool of bytes is not taken for an array of its first piece", () => {
  expect(
    typesOf([variable(Node, 1), { layout: u8, size: 64, inferred: "site", words: [0xff01] }]),
  ).toEqual(["u8[]"]);
});

test("a header is not taken for an array if a pointer of another type is to what follows it", () => {
  const after = (type) => ({ name: "payload", layout: pointer(type), words: [to(2, 8)] });
  const typed = (type) => typesOf([variable(Base, 2), after(type), { size: 24 }]);
  expect([typed(Base), typed(Pair)]).toEqual([["Base[]"], [undefined]]);
});

test("chars are a C string only if they are text and end in a NUL", () => {
  const text = (word) =>
    typesOf([{ name: "text", layout: cString, words: [to(1)] }, { words: [word] }]);
  expect([0x00_63_62_61, 0x64_63_62_61, 0x00_01_02_03].flatMap(text)).toEqual([
    "C string",
    "char[]",
    "char[]",
  ]);
  expect(typesOf([variable(u8, 1), { words: [0x61] }])).toEqual(["u8[]"]);
});

test("a freed block is typed, but its pointers are not followed", () => {
  expect(typesOf([variable(Node, 1), { words: [1, to(2)], freedAt: [] }, { size: 8 }])).toEqual([
    "Node",
    undefined,
  ]);
});

test("unions that nest 40 deep take no time", () => {
  let Nest = pointer(Node);
  for (let depth = 0; depth < 40; depth++) Nest = union(`U${depth}`, { a: Nest, b: Nest });
  expect(typesOf([variable(Nest, 1), { size: 4 }], { types: [Nest] })).toEqual(["U39"]);
});

test("totals by type count the untyped too, and a saved analysis gives the same again", async () => {
  const blocks = [variable(Node, 1), { words: [1, to(2)] }, { size: 8 }, { size: 100 }];
  const { snapshot } = analyseHeap(madeUp(blocks).snapshot);
  const totals = totalsByType(snapshot.blocks);
  expect(totals).toMatchObject([
    { name: "(untyped)", bytes: 100, count: 1, inferred: false },
    { name: "Node", bytes: 16, count: 2, inferred: true },
  ]);
  const again = analyseHeap(await decodeSnapshot(await encodeSnapshot(snapshot)));
  expect(totalsByType(again.blocks)).toEqual(totals);
});
