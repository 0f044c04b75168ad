// The functions of inventory.h, with their C signatures. Its types are generated.

import { readFile } from "node:fs/promises";
import { attach, bind, cString, pointer, u32 } from "linmem";
import { Inventory, Item, StockStatus, Totals } from "./build/types.js";

const bytes = await readFile(new URL("build/inventory.wasm", import.meta.url));
const { instance } = await WebAssembly.instantiate(bytes);
const c = instance.exports as Record<string, (...numbers: number[]) => number>;

// Both sides use the library's allocator, so either can free what the other allocated.
export const heap = attach(instance, { malloc: c.inventory_alloc, free: c.inventory_free });

const self = pointer(Inventory);

export const create = bind(heap, c.inventory_create, [], self);
export const destroy = bind(heap, c.inventory_destroy, [self]);
export const add = bind(heap, c.inventory_add, [self, pointer(Item)]);
export const remove = bind(heap, c.inventory_remove, [self, cString], pointer(Item));
export const sell = bind(heap, c.inventory_sell, [self, cString, u32, pointer(u32)], StockStatus);
export const totals = bind(heap, c.inventory_totals, [self], Totals);
export const liveBlocks = bind(heap, c.inventory_live_blocks, [], u32);
