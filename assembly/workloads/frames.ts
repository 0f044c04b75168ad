// One frame of each workload: make about `count` objects, visit them all, and drop them. An object
// is reachable only through a list or a tree, so the optimiser can neither skip an allocation nor
// keep one in registers. The result is a checksum of what was visited.

import { Objects } from "./objects";

export function points<Point>(count: i32, frame: i32): f64 {
  let head: Point | null = null;
  for (let index = 0; index < count; index++) {
    const point = Objects.make<Point>();
    point.x = index;
    point.y = frame;
    point.next = head;
    head = point;
  }
  let sum: f64 = 0;
  while (head) {
    const point: Point = head;
    sum += point.x * point.y;
    head = point.next;
    Objects.drop(point);
  }
  return sum;
}

/** The largest full binary tree that has at most `count` nodes. */
export function tree<Node>(count: i32): f64 {
  return countAndDrop<Node>(plant<Node>(30 - clz(count + 1)));
}

export function plant<Node>(depth: i32): Node {
  const node = Objects.make<Node>();
  if (depth > 0) {
    node.left = plant<Node>(depth - 1);
    node.right = plant<Node>(depth - 1);
  }
  return node;
}

function countAndDrop<Node>(node: Node): i32 {
  const left = node.left;
  const below = left ? countAndDrop<Node>(left) + countAndDrop<Node>(node.right!) : 0;
  Objects.drop(node);
  return below + 1;
}

/** Half the objects are headers, and half are buffers of 8 to 512 bytes, the small ones most often. */
export function packets<Packet>(count: i32, frame: i32): f64 {
  let head: Packet | null = null;
  let random = <u32>frame;
  for (let index = 0; index < count; index += 2) {
    random = nextRandom(random);
    const size = 8 + <i32>(((random >> 8) % 505) >> (random >> 30));
    const packet = Objects.make<Packet>();
    packet.attach(size);
    // SAFETY: the buffer has at least 8 bytes.
    store<i32>(changetype<usize>(packet.bytes), size);
    packet.next = head;
    head = packet;
  }
  let sum: f64 = 0;
  while (head) {
    const packet: Packet = head;
    // SAFETY: as above. The second four bytes must still be zero.
    sum += <f64>load<i64>(changetype<usize>(packet.bytes));
    head = packet.next;
    Objects.drop(packet);
  }
  return sum;
}

export function nextRandom(last: u32): u32 {
  return last * 1664525 + 1013904223;
}
