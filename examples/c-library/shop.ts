import { OwnershipError, deref, u32 } from "linmem";
import { Inventory, Item, StockStatus } from "./build/types.js";
import { add, create, destroy, heap, liveBlocks, remove, sell, totals } from "./library.js";

const DELIVERY = [
  { name: "bolt", quantity: 200, cents: 5 },
  { name: "hinge", quantity: 12, cents: 350 },
  { name: "padlock", quantity: 3, cents: 1200 },
];

const padlock = heap.scope((scope) => {
  // Taken from C: the scope ends it with the library's own destructor.
  const inventory = scope.adopt(Inventory, create(), { free: destroy });

  // Handed to C: the inventory frees these, and the host no longer can.
  for (const line of DELIVERY) add(inventory, heap.handOver(heap.alloc(Item, line)));

  // A cell is the `uint32_t *` that C fills.
  const left = scope.alloc(u32);
  for (const quantity of [10, 5]) {
    const isSold = sell(inventory, "hinge", quantity, left) === StockStatus.values.STOCK_OK;
    console.log(`${isSold ? "sold" : "cannot sell"} ${quantity} hinges: ${left.get()} left`);
  }

  // Taken back from C: the scope frees it.
  const removed = scope.adopt(Item, remove(inventory, "padlock"));
  console.log(`removed: ${removed.quantity} x ${removed.name}`);

  // Borrowed from C: read in place.
  for (let item = deref(inventory, "first"); item; item = deref(item, "next")) {
    console.log(`in stock: ${item.quantity} x ${item.name}`);
  }

  const { units, cents } = totals(inventory);
  console.log(`total: ${units} units, ${cents} cents`);
  console.log(`live blocks in the scope: ${liveBlocks()}`);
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
console.log(`live blocks at the end: ${liveBlocks()}`);
