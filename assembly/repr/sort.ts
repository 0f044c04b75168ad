// @ts-nocheck: TypeScript cannot see the members of `List`. asc checks this file.

// Introsort: quicksort, with insertion sort for short runs and heapsort where it goes badly. It
// only compares and swaps, so it needs no room for an element. Every index is checked, so a
// comparison that contradicts itself gives a wrong order and nothing worse.
//
// `List` is anything with `length`, `get` and `swap`. Each range is from `start` up to `end`.

const enum Run {
  Short = 12,
}

export function sort<T, List>(list: List, compare: (a: T, b: T) => i32): void {
  const length: i32 = list.length;
  sortRange<T, List>(list, compare, 0, length, 2 * (32 - clz(length)));
}

export function naturalOrder<T>(): (a: T, b: T) => i32 {
  return (a: T, b: T): i32 => {
    if (isFloat<T>()) return i32(a > b || isNaN(a)) - i32(a < b || isNaN(b));
    else if (isInteger<T>()) return i32(a > b) - i32(a < b);
    else throw new Error("only numbers sort without a function that compares them");
  };
}

function sortRange<T, List>(
  list: List,
  compare: (a: T, b: T) => i32,
  start: i32,
  end: i32,
  depthLeft: i32,
): void {
  while (end - start > Run.Short) {
    if (depthLeft-- == 0) {
      heapSort<T, List>(list, compare, start, end);
      return;
    }
    const pivot = partition<T, List>(list, compare, start, end);
    sortRange<T, List>(list, compare, start, pivot, depthLeft);
    start = pivot + 1;
  }
  for (let next = start + 1; next < end; next++) {
    for (let at = next; at > start && compare(list.get(at - 1), list.get(at)) > 0; at--)
      list.swap(at - 1, at);
  }
}

/** Returns where the median of three has come to lie. Equal elements go to both sides of it. */
function partition<T, List>(list: List, compare: (a: T, b: T) => i32, start: i32, end: i32): i32 {
  const middle = start + ((end - start) >> 1);
  let low = start + 1;
  let high = end - 1;
  if (compare(list.get(middle), list.get(high)) > 0) list.swap(middle, high);
  if (compare(list.get(start), list.get(high)) > 0) list.swap(start, high);
  if (compare(list.get(middle), list.get(start)) > 0) list.swap(middle, start);

  const pivot: T = list.get(start);
  while (true) {
    while (low <= high && compare(list.get(low), pivot) < 0) low++;
    while (low <= high && compare(list.get(high), pivot) > 0) high--;
    if (low >= high) break;
    list.swap(low++, high--);
  }
  list.swap(start, high);
  return high;
}

function heapSort<T, List>(list: List, compare: (a: T, b: T) => i32, start: i32, end: i32): void {
  const length = end - start;
  for (let root = (length >> 1) - 1; root >= 0; root--)
    siftDown<T, List>(list, compare, start, root, length);
  for (let last = length - 1; last > 0; last--) {
    list.swap(start, start + last);
    siftDown<T, List>(list, compare, start, 0, last);
  }
}

/** `root` and `length` count from `start`. */
function siftDown<T, List>(
  list: List,
  compare: (a: T, b: T) => i32,
  start: i32,
  root: i32,
  length: i32,
): void {
  while (root < length >> 1) {
    let child = start + 2 * root + 1;
    if (child + 1 < start + length && compare(list.get(child), list.get(child + 1)) < 0) child++;
    if (compare(list.get(start + root), list.get(child)) >= 0) return;
    list.swap(start + root, child);
    root = child - start;
  }
}
