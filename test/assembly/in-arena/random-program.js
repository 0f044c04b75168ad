// Writes AssemblyScript programs that build, link, drop and leak graphs of objects. What a program
// computes depends on every object that it can reach, and on no address.

import { Random } from "../../differential/random.js";

/** Gives whole numbers under `bound`. */
export function seeded(seed) {
  const random = new Random(seed);
  return (bound) => random.between(0, bound - 1);
}

const FUNCTIONS = 24;
const LOCALS = ["a", "b", "c", "d"];

const PRELUDE = `
import { InArena } from "linmem/assembly";
export * from "linmem/assembly/exports";

declare function reenter(): void;

@reprC class Pair { constructor(public x: u32, public y: u32) {} }

class Node {
  value: u32 = roll(1000);
  name: string = "n" + this.value.toString();
  left: Node | null = null;
  right: Node | null = null;
  list: Node[] = [];
  table: Map<string, Node> | null = null;
  slots: StaticArray<Node | null> | null = null;
  bytes: Uint8Array | null = null;
  weigh(): u32 { return this.value; }
}
class Heavy extends Node {
  extra: Set<Node> = new Set();
  weigh(): u32 { return this.value + this.extra.size; }
}
class Statics { static node: Node | null = null; }

let state: u32 = 1;
let fuel = 0;
let sum: u32 = 0;
let first: Node | null = null;
let second: Node | null = null;
let text = "";
let shelf = new Array<Node>();
let pinned = new Array<usize>();
const fixed: StaticArray<string> = ["a", "b", "c"];

function roll(bound: u32): u32 { return ((state = state * 1664525 + 1013904223) >> 8) % bound; }
function mix(value: u32): void { sum = (sum ^ value) * 16777619; }
function mixText(value: string): void { for (let i = 0; i < value.length; i++) mix(value.charCodeAt(i)); }
function either(node: Node | null, other: Node): Node { return node ? node : other; }
function tableOf(node: Node): Map<string, Node> {
  if (!node.table) node.table = new Map();
  return node.table!;
}
function slotsOf(node: Node): StaticArray<Node | null> {
  if (!node.slots) node.slots = new StaticArray<Node | null>(3);
  return node.slots!;
}
// Through a new node: the stock collector loses its place if the object that it is at is pinned.
function pin(node: Node): void {
  const holder = new Node();
  holder.left = node;
  pinned.push(__pin(changetype<usize>(holder)));
}
function read(node: Node | null, depth: i32): void {
  if (!node) return;
  mix(node.weigh());
  mixText(node.name);
  const bytes = node.bytes;
  if (bytes) mix(bytes.length + bytes[0] + bytes[bytes.length - 1]);
  if (depth == 0) return;
  read(node.left, depth - 1);
  read(node.right, depth - 1);
  for (let i = max(0, node.list.length - 3); i < node.list.length; i++) read(node.list[i], depth - 1);
  const table = node.table;
  if (table) for (let key = 0; key < 4; key++) if (table.has("k" + key.toString())) read(table.get("k" + key.toString()), depth - 1);
  const slots = node.slots;
  if (slots) for (let i = 0; i < 3; i++) read(slots[i], depth - 1);
  if (node instanceof Heavy) {
    const extra = (<Heavy>node).extra.values();
    if (extra.length) read(extra[extra.length - 1], depth - 1);
  }
}

// What the collector frees is overwritten too, as a debug build overwrites what the arena takes back.
// @ts-ignore
@global function __finalize(object: usize): void {
  memory.fill(object, 0xee, load<u32>(object - 4));
}

export function audit(): u32 {
  read(first, 3); read(second, 3); read(Statics.node, 3);
  mixText(text);
  for (let i = 0; i < 3; i++) mixText(fixed[i]);
  for (let i = 0; i < shelf.length; i++) read(shelf[i], 2);
  for (let i = 0; i < pinned.length; i++) read(changetype<Node>(pinned[i]), 2);
  return sum;
}
export function dropAll(): void {
  first = second = Statics.node = null;
  text = "";
  fixed.fill("");
  while (pinned.length) __unpin(pinned.pop());
  shelf = [];
  pinned = [];
}
export function setLimit(bytes: usize): void { InArena.limit = bytes; }
export function figures(): f64[] {
  return [<f64>InArena.calls, <f64>InArena.escapingCalls, <f64>InArena.fallbacks];
}
`;

/** Each is a statement, given a way to pick locals. The rare ones end an arena early. */
const STATEMENTS = [
  (x) => `${x()} = new Node();`,
  (x) => `${x()} = new Node();`,
  (x) => `${x()} = new Node();`,
  (x) => `${x()} = new Heavy();`,
  (x) => `${x()}.left = ${x()};`,
  (x) => `${x()}.right = ${x()};`,
  (x) => `${x()}.left = null;`,
  (x) => `${x()} = either(${x()}.left, ${x()});`,
  (x) => `${x()} = either(${x()}.right, ${x()});`,
  (x) => `${x()}.list.push(${x()});`,
  (x) => `${x()}.list = ${x()}.list.slice(-5).concat([${x()}, ${x()}]);`,
  (x) => `${x()}.list = ${x()}.list.splice(0, 2);`,
  (x) => `{ const list = ${x()}.list; if (list.length) ${x()} = list.shift(); }`,
  (x) => `${x()}.list = ${x()}.list.filter((each) => each.value % 2 == 0);`,
  (x) => `tableOf(${x()}).set("k" + roll(12).toString(), ${x()});`,
  (x) => `tableOf(${x()}).delete("k" + roll(12).toString());`,
  (x) => `slotsOf(${x()})[roll(3)] = ${x()};`,
  (x) => `{ const node = ${x()}; if (node instanceof Heavy) (<Heavy>node).extra.add(${x()}); }`,
  (x) => `${x()}.name = (${x()}.name + "," + ${x()}.name).slice(-20).replaceAll(",", ";;");`,
  (x) => `${x()}.bytes = new Uint8Array(1 + roll(roll(20) ? 100 : 70000)).fill(roll(256));`,
  (x) => `mix(new Uint8Array(1 + roll(3000))[0] + ${x()}.value);`,
  (x) => `${x()}.name = \`<\${${x()}.value}|\${new Node().name}|\${roll(9)}>\`;`,
  (x) => `read(either(new Node().left, ${x()}), new Node().value % 2);`,
  (x) => `${x()}.left = either(${x()}, (${x()} = new Node()));`,
  (x) => `read(${x()}, 2);`,
  (x) => `read(${x()}, 1);`,
  (x) =>
    `{ const pair = new Pair(roll(9), 7); read(${x()}, 1); mix(pair.x + pair.y); heap.free(changetype<usize>(pair)); }`,
  (x) => `if (!roll(6)) first = ${x()};`,
  (x) => `if (!roll(6)) ${x()} = either(second = ${x()}, ${x()});`,
  (x) => `if (!roll(6)) Statics.node = roll(2) ? ${x()} : null;`,
  (x) => `{ const old = first; first = ${x()}; read(first, 0); first = old; }`,
  (x) => `if (!roll(4)) ${x()} = either(roll(2) ? first : second, ${x()});`,
  (x) => `if (!roll(6)) text = ${x()}.name + "!";`,
  (x) => `if (!roll(6)) fixed[roll(3)] = ${x()}.name;`,
  (x) => `if (!roll(6)) { shelf.push(${x()}); if (shelf.length > 20) shelf.splice(0, 15); }`,
  (x) => `if (!roll(6) && shelf.length) ${x()} = shelf[roll(shelf.length)];`,
  (x) => `if (!roll(8)) pin(${x()});`,
  () => `if (pinned.length) __unpin(pinned.pop());`,
  () => `if (!roll(40)) __collect();`,
  () => `if (!roll(40)) reenter();`,
  () => `if (!roll(150)) throw new Error("thrown " + roll(9).toString());`,
  () => `if (!roll(400)) unreachable();`,
];

/** Returns a function that gives the program's text, with this in front of the chosen functions. */
export function randomProgram(seed) {
  const roll = seeded(seed);
  const local = () => LOCALS[roll(LOCALS.length)];
  const returnsNode = (index) => index % 2 === 0;

  function statement(index, depth) {
    const choice = roll(14);
    if (choice < 3) {
      const callee = roll(FUNCTIONS);
      const call = `f${callee}(${local()}, ${local()})`;
      return `if (fuel-- > 0) ${returnsNode(callee) && roll(3) ? `${local()} = ` : ""}${call};`;
    }
    if (choice === 3 && depth < 2) {
      const body = Array.from({ length: 3 }, () => statement(index, depth + 1)).join(" ");
      return `for (let i${depth} = roll(5); i${depth} > 0; i${depth}--) { ${body} }`;
    }
    if (choice === 4) return `if (!roll(5)) return ${returnsNode(index) ? local() : ""};`;
    return STATEMENTS[roll(STATEMENTS.length)](local);
  }

  const functions = Array.from({ length: FUNCTIONS }, (_, index) => ({
    isMarked: roll(3) > 0,
    text: `function f${index}(a: Node, b: Node): ${returnsNode(index) ? "Node" : "void"} {
      let c = ${roll(2) ? "new Node()" : "a"}, d = ${roll(2) ? "new Node()" : "b"};
      ${roll(3) ? "a = new Node(); b = new Node();" : ""}
      ${Array.from({ length: 4 + roll(12) }, () => statement(index, 0)).join("\n")}
      ${returnsNode(index) ? `return ${local()};` : ""}
    }`,
  }));
  const cases = functions.map(
    (_, index) =>
      `case ${index}: ${returnsNode(index) ? `read(f${index}(a, b), 3)` : `f${index}(a, b)`}; break;`,
  );
  const main = `export function run(seed: u32): u32 {
    state = seed;
    fuel = roll(30);
    const a = new Node(), b = either(first, a);
    switch (roll(${FUNCTIONS})) { ${cases.join("\n")} }
    read(a, 3);
    read(b, 2);
    return sum;
  }`;
  return (decorator) =>
    [
      PRELUDE,
      ...functions.map(({ isMarked, text }) => `${isMarked ? decorator : ""} ${text}`),
      main,
    ].join("\n");
}
