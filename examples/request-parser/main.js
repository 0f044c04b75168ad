// Builds the parser, feeds it text, and reads its results in place.

import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { addressOf, attach, deref, readLayouts, str } from "linmem";

const bytes = await build();
const { Message, Pair, Parts, Request } = await readLayouts(bytes);
const { instance } = await WebAssembly.instantiate(bytes, { env: { abort } });
const { exports } = instance;
const heap = attach(instance);

const text = (holder, key) => deref(holder, key).toString();
const pair = (view) => [text(view, "key"), text(view, "value")];
const parts = ({ items, count }) => Array.from({ length: count }, (_, i) => text(items, i));

show(exports.parseMessage, Message, "Hello\nWorld", (message) => [
  text(message, "header"),
  text(message, "body"),
]);
show(exports.parseSetting, Pair, "name = Alice", pair);
show(exports.parseRow, Parts, "a, b, c", parts);
show(exports.parsePath, Parts, "user.profile.name", parts);
show(
  exports.parseRequest,
  Request,
  "POST /users HTTP/1.1\r\nHost: example.com\r\nContent-Type: text/plain\r\n\r\nこんにちは",
  (request) => ({
    method: text(request, "method"),
    target: text(request, "target"),
    headers: Array.from(request.headers.subslice(0, request.headerCount), pair),
    body: text(request, "body"),
  }),
);

/** Parses `source` into a new `type`. The views die with the scope, so `copy` takes strings out. */
function show(parse, type, source, copy) {
  heap.scope((scope) => {
    const input = scope.allocStr(source);
    const descriptor = scope.alloc(str, {
      address: addressOf(input),
      byteLength: input.byteLength,
    });
    const result = scope.alloc(type);

    const before = heap.stats().allocCount;
    if (!parse(addressOf(descriptor), addressOf(result))) throw new Error(`bad input: ${source}`);
    const allocations = heap.stats().allocCount - before;

    console.log(`${JSON.stringify(source)}\n  ${JSON.stringify(copy(result))}`);
    console.log(`  heap allocations while parsing: ${allocations}`);
  });
}

/** As `asc assembly/index.ts` with these flags, but in memory. */
async function build() {
  const baseDir = fileURLToPath(new URL(".", import.meta.url));
  const flags = ["-O", "--transform", "linmem/transform", "--transform", "linmem/tracking"];
  let output;
  const { error } = await asc.main(
    ["assembly/index.ts", "--baseDir", baseDir, "--outFile", "parser.wasm", ...flags],
    { stderr: process.stderr, writeFile: (_, contents) => void (output = contents) },
  );
  if (error) throw error;
  return output;
}

function abort(_message, _file, line) {
  throw new Error(`the parser aborted at line ${line}`);
}
