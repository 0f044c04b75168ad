import { deref, i32, type Overrides, type Str, type View } from "linmem";
import { Cursor, Db, MAX_ITEMS, Node, Plugin, Plugin_scale, Point, Visit, connect } from "./lib.js";

declare const instance: object;
const { heap, functions, variables } = connect(instance);

export const eight: 8 = MAX_ITEMS;
functions.each_point(2, (point, label) => point!.x + (label?.length ?? 0), null);

using visit = heap.callback(Visit, (point) => point?.y ?? 0);
functions.keep(visit);
using scale = heap.callback(Plugin_scale, (value) => value * 2);
functions.run_plugin({ scale }, 2);

declare const db: Db;
declare const cursor: Cursor;
export const name: string | null = functions.db_name(db);
export const held: Db = heap.alloc(Plugin, { db }).db;
functions.db_open("", heap.alloc(Db), [null]);

functions.ramp(new Float32Array(4), 4);
functions.divide(1, 2, heap.alloc(i32));
functions.reverse(new ArrayBuffer(2), 2);
functions.total_length(["a", "b"], 2);
functions.flip_all([{ x: 1 }, { y: 2 }], 2);
functions.flip(heap.alloc(Point));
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
export const inline: [number, number] = connect(instance, {
  overrides: { divide: { rest: "out" } },
}).functions.divide(7, 2);
