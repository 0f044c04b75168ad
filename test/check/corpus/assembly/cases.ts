// A case is faulty when `bad` is 1, and corrected when it is 0. See cases.js for the marks.

import { Arena, CString, CowStr, Str, StrBuf, StrMap, strlen } from "linmem/assembly";

export function write_one_past_the_end(bad: i32): i32 {
  const block = heap.alloc(13); // allocated
  store<u8>(block + 12 + bad, 1); // finds heap-overflow: write of 1 at 13 in 13
  heap.free(block);
  return 0;
}

export function read_one_before_the_start(bad: i32): i32 {
  const block = heap.alloc(16); // allocated
  store<u8>(block, 5);
  const value = load<u8>(block - bad); // finds heap-overflow: read of 1 at -1 in 16
  heap.free(block);
  return value;
}

export function past_the_end_after_realloc(bad: i32): i32 {
  let block = heap.alloc(8);
  store<u8>(block, 9);
  block = heap.realloc(block, 101); // allocated
  store<u16>(block + 99 + bad, 1); // finds heap-overflow: write of 2 at 100 in 101
  const first = load<u8>(block);
  heap.free(block);
  return first;
}

export function vector_store(bad: i32): i32 {
  const block = heap.alloc(31); // allocated
  v128.store(block + 15 + bad, i8x16.splat(1)); // finds heap-overflow: write of 16 at 16 in 31
  heap.free(block);
  return 0;
}

export function vector_lane(bad: i32): i32 {
  const block = heap.alloc(6); // allocated
  const zero = i8x16.splat(0);
  v128.store_lane<u16>(block + 4 + bad, zero, 3); // finds heap-overflow: write of 2 at 5 in 6
  heap.free(block);
  return 0;
}

export function vector_widening_load(bad: i32): i32 {
  const block = heap.alloc(9); // allocated
  memory.fill(block, 2, 9);
  const wide = v128.load_ext<u8>(block + 1 + bad); // finds heap-overflow: read of 8 at 2 in 9
  heap.free(block);
  return i16x8.extract_lane_u(wide, 0);
}

export function memory_fill(bad: i32): i32 {
  const block = heap.alloc(100); // allocated
  memory.fill(block, 0, 100 + bad); // finds heap-overflow: write of 101 at 0 in 100
  heap.free(block);
  return 0;
}

@unmanaged
class Pair {
  first: i32;
  second: i32;
}

export function field_after_free(bad: i32): i32 {
  const pair = changetype<Pair>(heap.alloc(offsetof<Pair>())); // allocated
  if (bad) heap.free(changetype<usize>(pair)); // freed
  pair.second = 2; // finds use-after-free: write of 4 at 4 in 8
  if (!bad) heap.free(changetype<usize>(pair));
  return 0;
}

export function free_twice(bad: i32): i32 {
  const block = heap.alloc(10); // allocated
  heap.free(block); // freed
  if (bad) heap.free(block); // finds double-free
  return 0;
}

export function free_inside_a_block(bad: i32): i32 {
  const block = heap.alloc(64); // allocated
  if (bad) heap.free(block + 16); // finds invalid-free
  heap.free(block);
  return 0;
}

export function read_through_null(bad: i32): i32 {
  const address = bad ? 0 : memory.data(8);
  return load<i32>(address); // finds null-access: read of 4 at 0
}

export function leak_one_block(bad: i32): i32 {
  const block = heap.alloc(42); // finds leak: 42 bytes
  if (!bad) heap.free(block);
  return 0;
}

export function c_string_never_freed(bad: i32): i32 {
  const text = CString.from("hello"); // finds leak: 6 bytes
  const length = text.length;
  if (!bad) text.free();
  return length;
}

export function unchecked_index_past_a_managed_array(bad: i32): i32 {
  const items = new StaticArray<u8>(13); // allocated
  unchecked((items[12 + bad] = 1)); // finds heap-overflow
  return items[0];
}

class Tree {
  constructor(
    readonly left: Tree | null,
    readonly right: Tree | null,
  ) {}
}

function grow(depth: i32): Tree {
  return depth ? new Tree(grow(depth - 1), grow(depth - 1)) : new Tree(null, null);
}

const survivors = new Map<string, i32[]>();

export function strings_arrays_maps_and_garbage(): i32 {
  let sum = 0;
  for (let i = 0; i < 400; i++) {
    const key = "key " + i.toString() + "é".repeat(i % 11);
    const items: i32[] = [];
    for (let j = 0; j < i % 40; j++) items.push((j * 7) % 13);
    survivors.set(key, items.sort().slice(1));
    if (i % 3) survivors.delete(key);
    sum += key.toUpperCase().split(" ").join("--").replaceAll("1", "one").indexOf("É");
    sum += String.UTF8.decode(String.UTF8.encode(key)) == key ? 1 : 0;
    sum += key < "key 2" + key ? (i * 0.37).toString().length : 0;
    sum += new Float64Array(i % 7).fill(1).length + new Uint8Array(i).reverse().length;
    if (grow(4).left) sum++;
  }
  return sum + survivors.keys().length;
}

export function objects_that_outlive_a_collection(): i32 {
  return survivors.size + survivors.keys().join("").length;
}

let inGlobal: usize = 0;
const inArray: usize[] = [];

export function blocks_that_stay_reachable(): i32 {
  inGlobal = heap.alloc(8);
  store<usize>(inGlobal, heap.alloc(20));
  inArray.push(heap.alloc(30));
  return 0;
}

export function arenas(): i32 {
  const arena = Arena.growing(64);
  let sum = 0;
  for (let i = 0; i < 200; i++) {
    memory.fill(arena.allocBytes(i, 1 << (i % 7)), 1, i);
    sum += arena.allocCString("x".repeat(i % 20)).length;
    if (i % 70 == 69) arena.reset(i > 100);
  }
  arena.dispose();
  return sum;
}

export function text_at_every_length(): i32 {
  const arena = new Arena(1 << 14);
  const counts = new StrMap<i32>();
  let sum = 0;
  for (let length = 0; length < 70; length++) {
    const source = "ab, é<d ".repeat(9).slice(0, length);
    const owned = CString.from(source);
    for (let skip = 0; skip <= min(owned.length, 17); skip++)
      sum += <i32>strlen(owned.address + skip);
    const text = Str.of(owned);
    sum += text.indexOf("!") + text.indexOf("d a") + text.lastIndexOf("!") + text.charCount;
    sum += text.equals(Str.from(source, arena)) ? text.toString().length : -1;
    counts.set(text, length);
    const escaped = CowStr.of(owned).escapeHtml().toUpperCase().collapseSpace();
    const buffer = new StrBuf().push(escaped).push(owned);
    sum += buffer.toString().length + owned.toString().length;
    buffer.free();
    escaped.free();
    owned.free();
  }
  sum += counts.size;
  counts.clear();
  arena.dispose();
  return sum;
}
