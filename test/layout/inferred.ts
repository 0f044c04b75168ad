import { Rect, array, attach, chars, f32, pointer, struct, transmute, u32, u64, u8 } from "linmem";

const heap = attach({});
const Item = struct("Item", {
  id: u64,
  name: chars(8),
  tag: array(u8, 3),
  box: Rect,
  next: pointer(Rect),
});
const item = heap.read(Item, 8);
export const fields: [bigint, string, number[], number, number] = [
  item.id,
  item.name,
  item.tag,
  item.box.origin.x,
  item.next,
];
export const word: number = transmute(f32, u32, 1);
heap.write(Item, 8, { box: { origin: { x: 1 } } });

// @ts-expect-error a u64 is a bigint
export const id: number = item.id;
// @ts-expect-error there is no such field
heap.view(Rect, 8).origin.z = 1;
// @ts-expect-error a string is not a number
heap.alloc(Rect, { width: "3" });
// @ts-expect-error there is no such field
heap.write(Rect, 8, { depth: 1 });
