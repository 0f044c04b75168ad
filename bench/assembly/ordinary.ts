// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// Ordinary AssemblyScript. Without linmem's transform, asc ignores the decorator, so every
// contender is this one source. Each function is a call that makes about `count` things.

import { handle } from "../../examples/request-handler/assembly/index";

export { resetStub } from "./stub";

class Vector {
  constructor(
    readonly x: f64,
    readonly y: f64,
  ) {}

  plus(other: Vector): Vector {
    return new Vector(this.x + other.x, this.y + other.y);
  }

  times(factor: f64): Vector {
    return new Vector(this.x * factor, this.y * factor);
  }
}

class Link {
  constructor(
    readonly value: f64,
    readonly next: Link | null,
  ) {}
}

class Tree {
  constructor(
    readonly left: Tree | null,
    readonly right: Tree | null,
  ) {}

  static plant(depth: i32): Tree {
    return depth ? new Tree(Tree.plant(depth - 1), Tree.plant(depth - 1)) : new Tree(null, null);
  }

  size(): i32 {
    const left = this.left;
    return left ? left.size() + this.right!.size() + 1 : 1;
  }
}

@inArena
export function vectors(count: i32, call: i32): f64 {
  const velocity = new Vector(1, call);
  let position = new Vector(0, 0);
  for (let i = 0; i < count; i += 2) position = position.plus(velocity.times(0.5));
  return position.x + position.y;
}

@inArena
export function list(count: i32, call: i32): f64 {
  return sumOf(makeList(count, call));
}

@inArena
export function tree(count: i32): f64 {
  return Tree.plant(30 - clz(count + 1)).size();
}

@inArena
export function strings(count: i32, call: i32): f64 {
  const rows = new Array<string>();
  for (let i = 0; i < count; i++) rows.push(`row ${i}: ${i + call}`);
  const lines = rows.join("\n").split("\n");
  let length = 0;
  for (let i = 0; i < lines.length; i++) length += lines[i].slice(4).length;
  return length;
}

/** Groups numbers by a string key. */
@inArena
export function maps(count: i32, call: i32): f64 {
  const groups = new Map<string, i32[]>();
  for (let i = 0; i < count; i++) {
    const key = "key" + ((i * 7 + call) % (count / 4 + 1)).toString();
    if (groups.has(key)) groups.get(key).push(i);
    else groups.set(key, [i]);
  }
  return groups.size;
}

const REQUEST =
  "GET /products?q=tea&page=1 HTTP/1.1\r\nHost: shop\r\nAccept: */*\r\nX-Request-Id: 7\r\n\r\n";

export function requests(count: i32): f64 {
  let length = 0;
  for (let i = 0; i < count; i++) length += handle(REQUEST).indexOf("[");
  return length > 0 ? count : 0;
}

let keptList: Link | null = null;
let keptRows = new Array<string>();

@inArena
export function escapingList(count: i32, call: i32): f64 {
  keptList = makeList(count, call);
  return sumOf(keptList);
}

@inArena
export function escapingStrings(count: i32, call: i32): f64 {
  keptRows = [];
  for (let i = 0; i < count; i++) keptRows.push((i + call).toString());
  return keptRows.length;
}

/** The worst use of the decorator: each call makes one object, and returns it. */
export function escapingResults(count: i32, call: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += makeVector(i, call).y;
  return sum;
}

@inArena
function makeVector(x: f64, y: f64): Vector {
  return new Vector(x, y);
}

function makeList(count: i32, value: f64): Link | null {
  let head: Link | null = null;
  for (let i = 0; i < count; i++) head = new Link(value + i, head);
  return head;
}

function sumOf(head: Link | null): f64 {
  let sum: f64 = 0;
  while (head) {
    sum += head.value;
    head = head.next;
  }
  return sum;
}
