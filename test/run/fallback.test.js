// Whatever fails in adding the checks, the program runs as it would have.

import { expect, test } from "vitest";
import { project, runPlain } from "../register/run.js";
import { smallHeap } from "../support/small-heap.js";

/** Loaded before linmem. It fails for a module with a marked export, once that has been rewritten. */
const FAULTY_ENGINE = `
const { Module, Instance } = WebAssembly;
const has = (module, name) => Module.exports(module).some((each) => each.name === name);
const isRewritten = (module) => Module.imports(module).some(({ module }) => module !== "host");
WebAssembly.Module = new Proxy(Module, {
  construct(_, args, target) {
    const module = Reflect.construct(Module, args, target);
    if (isRewritten(module) && has(module, "noCompile")) throw new RangeError("too many locals");
    return module;
  },
});
WebAssembly.Instance = new Proxy(Instance, {
  construct(_, args, target) {
    if (isRewritten(args[0]) && has(args[0], "noLink")) throw new WebAssembly.LinkError("no room");
    return Reflect.construct(Instance, args, target);
  },
});
const { validate } = WebAssembly;
WebAssembly.validate = (bytes, ...rest) => {
  if (Buffer.from(bytes).includes("noRewrite")) throw new TypeError("a slip");
  return validate(bytes, ...rest);
};`;

const APP = `import { readFileSync } from "node:fs";
const { Module, Instance, instantiate } = WebAssembly;
const WAYS = [
  async (bytes, imports) => (await instantiate(bytes, imports)).instance,
  async (bytes, imports) => new Instance(new Module(bytes), imports),
];
for (const name of process.argv.slice(2)) for (const way of WAYS) {
  const seen = [];
  const host = { get log() { seen.push("read"); return name === "unlinked" ? 1 : () => seen.push("started"); } };
  const result = await way(readFileSync(name + ".wasm"), { host }).then(({ exports }) => exports.fine(), String);
  console.log(name, result, seen.join());
}`;

const marked = (name, start = "") =>
  smallHeap({
    imports: '(import "host" "log" (func $log))',
    more: `(func (export "${name}")) (func $begin (call $log) ${start}) (start $begin)`,
  });

const cwd = project({
  "engine.js": FAULTY_ENGINE,
  "app.js": APP,
  "noRewrite.wasm": marked("noRewrite"),
  "noCompile.wasm": marked("noCompile"),
  "noLink.wasm": marked("noLink"),
  "unlinked.wasm": marked("unlinked"),
  "traps.wasm": marked("traps", "(unreachable)"),
  "command.wasm": smallHeap({ more: '(func (export "noRewrite")) (func (export "_start"))' }),
});
const run = (...args) => runPlain(cwd, ["--import", "./engine.js", ...args]);

test("results and errors are the plain module's, nothing runs twice, and each failure is told", () => {
  const names = ["noRewrite", "noCompile", "noLink", "unlinked", "traps"];
  const { status, stdout, stderr } = run("--import", "linmem/register", "app.js", ...names);
  expect(stdout).toBe(run("app.js", ...names).stdout);
  expect(stdout).toContain("noLink 42 read,started\n");
  expect(stdout).toContain("traps RuntimeError: unreachable read,started\n");
  expect(stdout).toMatch(/unlinked LinkError: WebAssembly.instantiate\(\).* read\n/);
  expect(stderr.match(/^linmem: .*/gm)).toEqual([
    expect.stringMatching(/noRewrite.wasm runs unchecked: .*TypeError: a slip/),
    expect.stringMatching(/noCompile.wasm runs unchecked: .*too many locals/),
    expect.stringMatching(/noLink.wasm runs unchecked: .*no room/),
    "linmem: checking traps.wasm",
    "linmem: no findings, but the heap was not checked in noRewrite.wasm, noCompile.wasm, noLink.wasm",
  ]);
  expect(stderr.match(/a slip/g)).toHaveLength(1);
  expect(status).toBe(0);
});

test("the command refuses such a module in one line", () => {
  const { status, stderr } = run("node_modules/linmem/dist/cli/main.js", "check", "command.wasm");
  expect(stderr).toMatch(/^linmem: command.wasm: .*TypeError: a slip.*\n$/);
  expect(status).toBe(2);
});
