import {
  Point2D,
  anonymous,
  attach,
  bind,
  bits,
  bool,
  cString,
  deref,
  f32,
  f64,
  i32,
  inout,
  option,
  out,
  ownedString,
  pointer,
  sliceOf,
  str,
  struct,
  taggedUnion,
  unchecked,
  type Slice,
  type Str,
  u64,
  u8,
  union,
  wasm64,
  type Value,
  type View,
} from "linmem";

/** Compiles only if the two types are the same, which `any` and another type are not. */
declare function same<Expected>(): <Actual>(
  actual: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;
type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const heap = attach({});
// @ts-expect-error any is not number
same<number>()(JSON.parse("1"));

const Node = struct("Node", { id: u64, name: cString, next: pointer(() => Node) });
const head = heap.view(Node, 8);
same<bigint>()(deref(deref(head, "next")!, "next")!.id);
same<string | null>()(deref(head, "name"));
same<string | null>()(deref(heap.slice(cString, 8, 2), 0));
same<number>()(deref(heap.view(pointer(i32), 8))!.get());
same<bigint>()(heap.read(wasm64(cString), 8));
for (let node: View<typeof Node> | null = head; node; node = deref(node, "next"))
  same<bigint>()(node.id);
// @ts-expect-error the field is not a pointer
deref(head, "id");
// @ts-expect-error the pointer may be null
deref(head, "next").id = 1n;

const Event = struct("Event", {
  on: bits(bool, 1),
  gap: anonymous(bits(u8, 3)),
  data: anonymous(union("", { id: u64, real: f32 })),
});
same<{ on: boolean; id: bigint; real: number }>()(heap.read(Event, 8));

declare const exported: unknown;
same<{ x: number; y: number }>()(bind(heap, exported, [Point2D, f64], Point2D)({ x: 1 }, 2));
same<[boolean, bigint, string | null]>()(
  bind(heap, exported, [out(u64), i32, inout(cString)], bool)(1, "text"),
);
same<[number]>()(bind(heap, exported, [out(i32)])());
same<string | null>()(bind(heap, exported, [cString], ownedString())(null));
same<undefined>()(bind(heap, exported, [pointer(f32), pointer(Node)])(Float32Array.of(1), head));
const measure = bind(heap, exported, [pointer(Point2D), u64], f64);
measure([{ x: 1 }], 1n);
// @ts-expect-error an argument is missing
measure({ x: 1 });
// @ts-expect-error a u64 is a bigint
measure({ x: 1 }, 1);
// @ts-expect-error text is not a point
measure("text", 1n);
// @ts-expect-error there is no such field
measure({ z: 1 }, 1n);

const Shape = taggedUnion("Shape", { Empty: {}, Circle: { radius: f32 } });
same<{ tag: "None" } | { tag: "Some"; value: bigint }>()(heap.read(option(u64), 8));
// @ts-expect-error the field belongs to another variant
heap.write(Shape, 8, { tag: "Empty", radius: 1 });

export function everyCase(shape: Value<typeof Shape>): number {
  switch (shape.tag) {
    case "Empty":
      return 0;
    case "Circle":
      return shape.radius;
  }
}

// @ts-expect-error Empty is not handled
export function missingCase(shape: Value<typeof Shape>): number {
  switch (shape.tag) {
    case "Circle":
      return shape.radius;
  }
}

const Named = struct("Named", { name: str, scores: sliceOf(u8) });
const named = unchecked(attach({}).alloc(Named));
same<Str>()(deref(named, "name"));
same<Slice<typeof u8>>()(deref(named, "scores"));
same<Promise<number>>()(attach({}).scope(async (scope) => scope.alloc(Point2D).x));

const points = heap.allocSlice(Point2D, 3);
points.readField("x") satisfies ArrayLike<number>;
same<Float32Array<ArrayBuffer>>()(points.readField("y", new Float32Array(3)));
heap.allocSlice(u64, 2).toTypedArray() satisfies ArrayLike<bigint>;
same<View<typeof Point2D>>()(heap.viewer(Point2D)(8));
// @ts-expect-error there is no such field
points.readField("z");
