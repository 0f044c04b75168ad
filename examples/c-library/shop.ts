import { readFile } from "node:fs/promises";
import { OwnershipError } from "linmem";
import { Inventory, Item, STOCK_OK, connect } from "./build/inventory.js";

const bytes = await readFile(new URL("build/inventory.wasm", import.meta.url));
const { instance } = await WebAssembly.instantiate(bytes);
const raw = instance.exports as Record<string, (...numbers: number[]) => number>;

const { heap, functions: c } = connect(instance, {
  // Both sides use the library's allocator, so either can free what the other allocated.
  malloc: raw.inventory_alloc,
  free: raw.inventory_free,
  // The one thing that the header says only in a comment.
  overrides: { inventory_sell: { left: "out" } },
});

const DELIVERY = [
  { name: "bolt", quantity: 200, cents: 5 },
  { name: "hinge", quantity: 12, cents: 350 },
  { name: "padlock", quantity: 3, cents: 1200 },
];

const padlock = heap.scope((scope) => {
  // Taken from C: the scope ends it with the library's own destructor.
  const inventory = scope.adopt(Inventory, c.inventory_create(), { free: c.inventory_destroy });

  // Handed to C: the inventory frees these, and the host no longer can.
  for (const line of DELIVERY) c.inventory_add(inventory, heap.handOver(heap.alloc(Item, line)));

  for (const quantity of [10, 5]) {
    const [status, left] = c.inventory_sell(inventory, "hinge", quantity);
    console.log(`${status === STOCK_OK ? "sold" : "cannot sell"} ${quantity} hinges: ${left} left`);
  }

  // Taken back from C: the scope frees it.
  const removed = scope.adopt(Item, c.inventory_remove(inventory, "padlock"));
  console.log(`removed: ${removed.quantity} x ${removed.name}`);

  // Borrowed from C: read in place.
  c.inventory_each(inventory, (item) => console.log(`in stock: ${item!.quantity} x ${item!.name}`));

  const { units, cents } = c.inventory_totals(inventory);
  console.log(`total: ${units} units, ${cents} cents`);
  console.log(`live blocks in the scope: ${c.inventory_live_blocks()}`);
  return removed;
});

// A view that outlives its owner throws, where C would read freed memory.
try {
  console.log(padlock.name);
} catch (error) {
  if (!(error instanceof OwnershipError)) throw error;
  console.log(`after the scope: ${error.code}`);
}

// The library's count covers both sides. `heap.blocks()` lists only what the host owns.
console.log(`live blocks at the end: ${c.inventory_live_blocks()}`);
