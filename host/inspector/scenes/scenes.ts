// What the page sets up in one click. Each runs a real module, through the public library.

import { fromBase64 } from "../../base64.js";
import { check } from "../../check/index.js";
import { Color, Complex32, Point2D, Rect, addressOf, u8 } from "../../index.js";
import type { Layout, Placed, Region } from "../../index.js";
import { recordHistory, takeSnapshot } from "../../snapshot/index.js";
import { prepend, show } from "../state/session.js";
import { Subject } from "../state/subject.js";
import { Bench } from "../workbench/bench.js";
import { Loose, Node, Player, SAMPLES, Tight } from "../workbench/samples.js";

const SCENES = {
  Padding: padding,
  "Arena reset": arenaReset,
  Fragmentation: fragmentation,
  Leak: (title: string) =>
    fault(
      title,
      "leak",
      "cancelOrder unlinks three orders and never frees them. The checker finds no pointer to them, and says where they were allocated.",
    ),
  "Use after free": (title: string) =>
    fault(
      title,
      "useAfterFree",
      "The price of an order is read after popOrder has freed it. The checker holds freed blocks back from reuse, so it sees the read.",
    ),
};
export const SCENE_NAMES = Object.keys(SCENES) as (keyof typeof SCENES)[];

let lastScene: Subject | undefined;

/** A scene has a tab of its own, so the user's workbench stays as it is. */
export async function openScene(name: keyof typeof SCENES): Promise<void> {
  const scene = await SCENES[name](name);
  show(scene, lastScene);
  lastScene = scene;
}

export async function openWorkbench(): Promise<void> {
  const bench = await Bench.create("Workbench");
  const { heap } = bench.sandbox;
  const player = bench.act(() => heap.alloc(Player, SAMPLES.get(Player)));
  bench.act(() => (player.motto = addressOf(heap.allocCString("first in, last out"))));
  for (const type of [Rect, Color]) addSample(bench, heap, type);
  const passing = bench.act(() => heap.allocSlice(u8, 48));
  const tail = bench.act(() => heap.alloc(Node, { id: 2 }));
  bench.act(() => heap.alloc(Node, { id: 1, next: addressOf(tail) }));
  for (const type of [Point2D, Complex32, Rect]) addSample(bench, bench.arena, type);
  bench.act(() => bench.arena.allocCString("こんにちは"));
  bench.act(() => heap.free(passing));
  bench.lookAround();
  bench.select(addressOf(player) + Player.offsetOf("health"), 4);
  prepend(bench);
}

function addSample(bench: Bench, region: Region, type: Layout): Placed {
  return bench.act(() => region.alloc(type, SAMPLES.get(type) as never) as Placed);
}

async function padding(title: string): Promise<Subject> {
  const bench = await Bench.create(title);
  const value = { flag: true, value: 0.1, kind: 7, count: 0xdeadbeef, port: 8080 };
  bench.act(({ heap }) => [heap.alloc(Loose, value), heap.alloc(Tight, value)]);
  bench.act(() => {});
  bench.caption = `The same five fields take ${Loose.size} bytes as Loose and ${Tight.size} as Tight. Each starts at a multiple of its alignment, and the hatched bytes are padding.`;
  bench.lookAround();
  return bench;
}

async function arenaReset(title: string): Promise<Subject> {
  const bench = await Bench.create(title);
  for (const type of [Rect, Color, Point2D, Player, Rect]) addSample(bench, bench.arena, type);
  const { used } = bench.arena;
  bench.act(() => bench.arena.reset());
  bench.act(() => bench.arena.allocCString("next frame"));
  bench.caption = `One reset took back ${used} bytes by moving the cursor. The next string went to the start, over the old bytes. Step back in the timeline to watch it.`;
  bench.lookAround();
  return bench;
}

async function fragmentation(title: string): Promise<Subject> {
  const bench = await Bench.create(title);
  const { heap } = bench.sandbox;
  const [count, size, wanted] = [16, 48, 160];
  const blocks = Array.from({ length: count }, () => bench.act(() => heap.allocSlice(u8, size)));
  for (const block of blocks.filter((_, index) => index % 2 === 0))
    bench.act(() => heap.free(block));
  const large = bench.act(() => heap.allocSlice(u8, wanted));
  bench.caption = `Freeing every other block left ${(count / 2) * size} bytes free, in holes of ${size}. A block of ${wanted} bytes fits none of them, so it went to the end.`;
  bench.lookAround();
  bench.select(addressOf(large), wanted);
  return bench;
}

async function fault(title: string, entry: string, caption: string): Promise<Subject> {
  const { base64, sourceMap } = await import("./embedded.js");
  const options = { name: "faults.wasm", sourceMap };
  const { instance, checker } = await check(fromBase64(base64), {}, options);
  recordHistory(checker);
  (instance.exports[entry] as () => void)();
  const snapshot = takeSnapshot(checker);
  const subject = new Subject(title, snapshot);
  const [block, type] = [subject.block.value, snapshot.types.find(({ name }) => name === "Order")];
  subject.viewedAs.value = block && type && { address: block.address, type };
  subject.caption = caption;
  return subject;
}
