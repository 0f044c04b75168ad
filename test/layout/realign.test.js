import { array, enumeration, struct, u32, u8, withAlignment } from "linmem";
import { expect, test } from "vitest";
import { fromTable, toTable } from "../../dist/layout/table.js";

const Base = struct("Base", { x: u32, y: u32 });
const Wide = withAlignment(Base, 16);
const WideMode = withAlignment(enumeration("Mode", u8, { Off: 0 }), 8);

test("a realigned type keeps its size, and leaves the original alone", () => {
  expect([Wide.size, Wide.align, Wide.offsetOf("y"), Base.align]).toEqual([8, 16, 4, 4]);
  const Holder = struct("Holder", { a: u8, wide: Wide, b: u8, mode: WideMode });
  expect(["wide", "b", "mode"].map(Holder.offsetOf)).toEqual([16, 24, 32]);
});

test("the stored table keeps the alignment", () => {
  expect(fromTable(JSON.parse(JSON.stringify(toTable([Wide, WideMode]))))).toEqual([
    Wide,
    WideMode,
  ]);
});

test.each([
  [() => array(Wide, 2), "its size, 8, is not a multiple of its alignment, 16"],
  [() => withAlignment(u32, 16), "for a member of u32, use aligned"],
  [() => withAlignment(Base, 3), "the alignment of Base must be a power of two"],
  [() => withAlignment(undefined, 4), "must be a layout"],
  [() => struct("J", { v: u32 }, { indirect: 1 }), "indirect is true or false, not 1"],
])("bad input %# is refused", (make, message) => {
  expect(make).toThrow(message);
});
