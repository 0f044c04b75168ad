// The command and `linmem/register` on the other runtimes.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { installedProject, userEnvironment } from "../support/packed.js";
import { assemble, smallHeap } from "../support/small-heap.js";
import { RUNTIMES } from "./installed.js";

const PRELOAD = {
  "Node 26": ["--import", "linmem/register"],
  Bun: ["--preload", "linmem/register"],
  Deno: ["--preload", "./node_modules/linmem/dist/register/index.js"],
};
const PRELUDE = `import { readFileSync } from "node:fs"; import process from "node:process";
const heap = (await WebAssembly.instantiate(readFileSync("heap.wasm"))).instance.exports;
`;
const FREE_AT_EXIT = 'const block = heap.malloc(8); process.on("exit", () => heap.free(block));';

const FILES = {
  "heap.wasm": smallHeap(),
  "strings.wasm": assemble(`(module
    (import "wasm:js-string" "length" (func $length (param externref) (result i32)))
    (memory 1)
    (func (export "length") (param externref) (result i32) (call $length (local.get 0))))`),
};

let cwd;
beforeAll(() => void (cwd = installedProject(FILES)));

function runOn(name, args) {
  const [command, ...flags] = RUNTIMES[name];
  return spawnSync(command, [...flags, ...args], { cwd, encoding: "utf8", env: userEnvironment() });
}

describe.each(Object.keys(RUNTIMES))("on %s", (name) => {
  const run = (args) => runOn(name, args);

  test.each([
    ["heap.fine();", 0, "linmem: no findings"],
    ["heap.overflow();", 1, "linmem: 1 finding\n  heap-overflow at"],
    ["heap.leak();", 1, "leak: 24 bytes"],
    ["heap.leak(); process.exit(0);", 1, "leak: 24 bytes"],
    ["heap.leak(); (globalThis.Deno ?? process).exit(0);", 1, "leak: 24 bytes"],
    ["heap.leak(); process.exitCode = 6;", 6, "leak: 24 bytes"],
    ['heap.leak(); process.on("exit", () => process.exit(0));', 1, "leak: 24 bytes"],
    [FREE_AT_EXIT, 0, "linmem: no findings"],
    [`${FREE_AT_EXIT} process.exit();`, 0, "linmem: no findings"],
    ["heap.trap();", 1, "(an exception was not caught)"],
  ])("%s ends with %i", (script, status, text) => {
    writeFileSync(join(cwd, "app.js"), PRELUDE + script);
    const result = run([...PRELOAD[name], "app.js"]);
    expect(result.stderr).toContain(text);
    expect(result.status).toBe(status);
  });

  test.each([
    ["fine", 0, "linmem: no findings"],
    ["overflow", 1, "heap-overflow: write of 4 bytes"],
  ])("linmem check --invoke %s ends with %i", (name, status, text) => {
    const args = ["check", "heap.wasm", "--invoke", name];
    const result = run(["node_modules/linmem/dist/cli/main.js", ...args]);
    expect(result.stderr).toContain(text);
    expect(result.status).toBe(status);
  });
});

test.each([
  ["fine", 0, "linmem: no findings"],
  ["overflow", 1, "linmem: 1 finding"],
  ["leak", 1, "linmem: 1 finding"],
])("bun test, whose second file calls %s, ends with %i", (name, status, text) => {
  const testOf = (call) =>
    `${PRELUDE}import { test } from "bun:test"; test("it", () => void heap.${call}());`;
  writeFileSync(join(cwd, "a.test.js"), testOf("fine"));
  writeFileSync(join(cwd, "b.test.js"), testOf(name));
  const result = runOn("Bun", ["test", ...PRELOAD.Bun, "./a.test.js", "./b.test.js"]);
  expect(result.stderr).toContain(text);
  expect(result.status).toBe(status);
});

const RESPONSE = 'new Response(bytes, { headers: { "content-type": "application/wasm" } })';
test
  .skipIf(!RUNTIMES["Node 26"])
  .each([
    "new WebAssembly.Instance(new WebAssembly.Module(bytes, options))",
    "await WebAssembly.instantiate(await WebAssembly.compile(bytes, options))",
    "(await WebAssembly.instantiate(bytes, {}, options)).instance",
    `new WebAssembly.Instance(await WebAssembly.compileStreaming(${RESPONSE}, options))`,
    `(await WebAssembly.instantiateStreaming(${RESPONSE}, {}, options)).instance`,
  ])("compile options reach the checked module: %s", (instance) => {
  writeFileSync(
    join(cwd, "app.js"),
    `import { readFileSync } from "node:fs";
    const bytes = readFileSync("strings.wasm"), options = { builtins: ["js-string"] };
    console.log((${instance}).exports.length("four"));`,
  );
  const { stdout, stderr } = runOn("Node 26", ["--import", "linmem/register", "app.js"]);
  expect(stdout, stderr).toBe("4\n");
  expect(stderr).toContain("linmem: checking strings.wasm");
});
