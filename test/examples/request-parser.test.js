import { readFileSync } from "node:fs";
import { join } from "node:path";
import { addressOf, attach, deref, readLayouts, str } from "linmem";
import { beforeAll, expect, test } from "vitest";
import { compile, load } from "../support/assemblyscript.js";
import { runExample } from "../support/examples.js";
import { ROOT } from "../support/scratch.js";

const EXAMPLE = join(ROOT, "examples/request-parser");
const source = (name) => readFileSync(join(EXAMPLE, "assembly", name), "utf8");
let exports, heap, Request, Parts;

beforeAll(async () => {
  const copying = "export function copying(text: Str): void { text.toString(); }";
  const bytes = await compile(
    {
      "main.ts": `${source("index.ts")} import { Str } from "linmem/assembly"; ${copying}`,
      "parse.ts": source("parse.ts"),
    },
    { transforms: ["linmem/transform", "linmem/tracking"] },
  );
  ({ Request, Parts } = await readLayouts(bytes));
  exports = await load(bytes);
  heap = attach(exports);
});

function lend(text) {
  const bytes = heap.allocStr(text);
  const { byteLength } = bytes;
  return [addressOf(heap.alloc(str, { address: addressOf(bytes), byteLength })), bytes];
}

test("the example prints each part, and no allocation", () => {
  const { status, stdout: output } = runExample(EXAMPLE);
  expect(status).toBe(0);
  for (const parts of [
    ["Hello", "World"],
    ["name", "Alice"],
    ["a", "b", "c"],
    ["user", "profile", "name"],
    ["Content-Type", "text/plain"],
    "こんにちは",
  ])
    expect(output).toContain(JSON.stringify(parts));
  expect(output.match(/(?<=while parsing: )\d+/g)).toEqual(["0", "0", "0", "0", "0"]);
});

test("the count that the example prints would show a copy", () => {
  const [input] = lend("copied");
  const before = heap.stats().allocCount;
  exports.copying(input);
  expect(heap.stats().allocCount).toBeGreaterThan(before);
});

test.each(["\n", "\r\n"])("a request's parts point into the input, and end with it: %j", (end) => {
  const [input, bytes] = lend(["GET /a HTTP/1.1", "HOST: b", "", "body"].join(end));
  const request = heap.alloc(Request);
  expect(exports.parseRequest(input, addressOf(request))).toBe(1);
  const target = deref(request, "target");
  expect([String(target), addressOf(target)]).toEqual(["/a", addressOf(bytes) + 4]);
  const host = exports.findHeader(addressOf(request), lend("Host")[0]);
  expect(String(deref(heap.view(str, host)))).toBe("b");
  expect(String(deref(request, "body"))).toBe("body");
  heap.free(bytes);
  expect(() => String(target)).toThrow("after it was freed");
});

test("malformed or oversized input is refused", () => {
  const request = addressOf(heap.alloc(Request));
  for (const text of ["", "GET", "GET / HTTP/1.1\nno colon", `GET / V${"\na: b".repeat(17)}`])
    expect(exports.parseRequest(lend(text)[0], request), text).toBe(0);
  expect(exports.parseRow(lend(",".repeat(16))[0], addressOf(heap.alloc(Parts)))).toBe(0);
});
