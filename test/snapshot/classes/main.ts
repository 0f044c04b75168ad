class Entry {
  weight: f64 = 1.5;
  flag: bool = true;
  small: i16 = -2;
}
class Node {
  next: Node | null = null;
  constructor(
    public name: string,
    public key: i32,
  ) {}
}
class Leaf extends Node {
  entry: Entry = new Entry();
  constructor() {
    super("leaf", 9);
  }
}

let head: Node | null = null;
let nodes: Node[] | null = null;
export let numbers: i32[] | null = null;
export let bytes: Uint8Array | null = null;
let entries: Map<string, Entry> | null = null;
let raw: usize = 0;

export function build(count: i32): void {
  for (let key = 0; key < count; key++) {
    const node = new Node("n" + key.toString(), key);
    node.next = head;
    head = node;
  }
  nodes = new Array<Node>();
  nodes!.push(new Leaf());
  numbers = [count, 2, 3];
  bytes = new Uint8Array(5);
  entries = new Map<string, Entry>();
  entries!.set("first", new Entry());
  raw = heap.alloc(40);
  memory.fill(raw, 0, 40);
}
export function headAddress(): usize {
  return changetype<usize>(head);
}
export function rawAddress(): usize {
  return raw;
}
export function nodeId(): u32 {
  return idof<Node>();
}
export function drop(): void {
  head = null;
}
