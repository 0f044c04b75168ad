// It is only type-checked, beside the bindings of shapes.h. Each expected error must be one.

import { deref, i32, type Overrides, type Str, type View } from "linmem";
import { Cursor, Db, MAX_ITEMS, Node, Plugin, Plugin_scale, Point, Visit, connect } from "./lib.js";

declare const instance: object;
const { heap, functions, variables } = connect(instance);

export const eight: 8 = MAX_ITEMS;
functions.each_point(2, (point, label) => point!.x + (label?.length ?? 0), null);
// @ts-expect-error a label is text
functions.each_point(2, (_, label: number) => label, null);
// @ts-expect-error a Visit returns a number
functions.each_point(2, () => "stop", null);

using visit = heap.callback(Visit, (point) => point?.y ?? 0);
functions.keep(visit);
using scale = heap.callback(Plugin_scale, (value) => value * 2);
functions.run_plugin({ scale }, 2);
// @ts-expect-error it has another signature
functions.keep(scale);

declare const db: Db;
declare const cursor: Cursor;
export const name: string | null = functions.db_name(db);
export const held: Db = heap.alloc(Plugin, { db }).db;
// @ts-expect-error handles do not mix
functions.db_name(cursor);
// @ts-expect-error a number is not a handle
functions.db_name(16);
// @ts-expect-error a handle is not a pointer to one
functions.db_open("", db, null);
functions.db_open("", heap.alloc(Db), [null]);

functions.ramp(new Float32Array(4), 4);
functions.divide(1, 2, heap.alloc(i32));
functions.reverse(new ArrayBuffer(2), 2);
functions.total_length(["a", "b"], 2);
functions.flip_all([{ x: 1 }, { y: 2 }], 2);
functions.flip(heap.alloc(Point));
// @ts-expect-error a Node is not a Point
functions.flip(heap.alloc(Node));
// @ts-expect-error a Point has no z
functions.flip({ z: 1 });
export const next: number | undefined = deref(functions.list_new(2)!, "next")?.value;
export const d: bigint = functions.big().d;
export const count: number = variables.counter.get() + variables.origin.x;
export const greeting: Str = variables.greeting;

const overrides = {
  db_open: { db: "out", error: { free: "release" } },
  divide: { rest: "out" },
  flip: { point: "inout", return: "address" },
  raw_name: { return: "string" },
  list_new: { return: { free: "list_free" } },
  sum_bytes: { data: "string" },
} as const satisfies Overrides<typeof connect>;
const changed = connect(instance, { overrides }).functions;

export const opened: [number, Db | null, string | null] = changed.db_open("name");
export const divided: [number, number] = changed.divide(7, 2);
export const flipped: [number, { x: number; y: number }] = changed.flip({ x: 1 });
export const raw: string | null = changed.raw_name();
export const list: (View<typeof Node> & Disposable) | null = changed.list_new(1);
changed.sum_bytes("text", 4);
// @ts-expect-error an out-parameter takes no argument
changed.divide(7, 2, null);
export const inline: [number, number] = connect(instance, {
  overrides: { divide: { rest: "out" } },
}).functions.divide(7, 2);
// @ts-expect-error there is no such parameter
connect(instance, { overrides: { divide: { rest: "out", remainder: "out" } } });
// @ts-expect-error it is not a pointer
connect(instance, { overrides: { divide: { a: "out" } } });
// @ts-expect-error there is no such function
connect(instance, { overrides: { divide: { rest: "out" }, multiply: {} } });
// @ts-expect-error nor such a function to free it
connect(instance, { overrides: { shout: { return: { free: "destroy" } } } });
