import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tryCompile } from "../support/assemblyscript.js";
import { assemble, smallHeap } from "../support/small-heap.js";
import { project, runChecked, runPlain } from "./run.js";

const cwd = project({
  "heap.wasm": smallHeap(),
  "hosted.wasm": smallHeap({
    imports: '(import "host" "log" (func))',
    more: '(func (export "divide") (param i32) (result i32) (i32.div_u (i32.const 1) (local.get 0)))',
  }),
  "elsewhere/minified.wasm": smallHeap({ allocator: ["a", "b"], names: false }),
  "elsewhere/heap.wasm": smallHeap({ allocator: ["c", "d"], names: false }),
  "elsewhere/load.js": `import { readFileSync } from "node:fs";
    export default new WebAssembly.Module(readFileSync("elsewhere/heap.wasm"));`,
  "shared.wasm": assemble(
    '(module (memory 1 1 shared) (func (export "one") (result i32) i32.const 1))',
  ),
  "no-memory.wasm": assemble("(module)"),
  "observe-api.js": readFileSync(new URL("observe-api.js", import.meta.url)),
  "lexed.cjs": "exports.one = 1;",
});

const PRELUDE = `import { readFileSync } from "node:fs"; \
const bytes = readFileSync("heap.wasm"); \
const load = (path = "heap.wasm") => new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path))).exports;
`;

/** The script starts on line 2 of app.js. */
function run(script, flags, nodeFlags = []) {
  writeFileSync(join(cwd, "app.js"), PRELUDE + script);
  return runChecked(cwd, [...nodeFlags, "app.js"], flags);
}

const json = (script, flags = "") => JSON.parse(run(script, `--json ${flags}`).stderr);
const kinds = (script, flags) => json(script, flags).findings.map(({ kind }) => kind);

test("a program sees the same API, results and errors", () => {
  const { stdout, stderr, status } = runChecked(cwd, ["observe-api.js"]);
  expect(stdout.split("\n")).toEqual(runPlain(cwd, ["observe-api.js"]).stdout.split("\n"));
  expect(stdout).toContain("trap throws RuntimeError");
  expect(stderr.match(/linmem: (checking|.*unchecked).*/g)).toEqual([
    "linmem: checking hosted.wasm",
  ]);
  expect(status).toBe(0);
});

const RESPONSE = 'new Response(bytes, { headers: { "content-type": "application/wasm" } })';
test.each([
  "new WebAssembly.Instance(await WebAssembly.compile(bytes))",
  "await WebAssembly.instantiate(new WebAssembly.Module(bytes))",
  "(await WebAssembly.instantiate(bytes)).instance",
  `(await WebAssembly.instantiateStreaming(${RESPONSE})).instance`,
  `await WebAssembly.compileStreaming(${RESPONSE}).then(WebAssembly.instantiate)`,
])("%s is checked", (instance) => {
  const { findings, modules } = json(`(${instance}).exports.overflow();`);
  expect(findings).toMatchObject([{ kind: "heap-overflow" }]);
  expect(modules).toMatchObject([{ module: "heap.wasm" }]);
});

test("a finding is printed at once, with its JavaScript caller, and the run goes on", () => {
  const { status, stdout, stderr } = run(
    'load().overflow(); console.error("after"); console.log("out");',
  );
  expect([status, stdout]).toEqual([1, "out\n"]);
  expect(stderr).toMatch(/heap-overflow: [^]*at app.js:2:[^]*\nafter\nlinmem: 1 finding\n/);
});

describe("at exit", () => {
  test.each([
    ["load().fine();", 0, "linmem: no findings"],
    ["load().leak();", 1, "leak: "],
    ["load().leak(); process.exit();", 1, "leak: "],
    ["load().leak(); process.exit(5);", 5, "leak: "],
    ["load().leak(); process.exitCode = 6;", 6, "leak: "],
    ['load().leak(); process.on("exit", () => { process.exitCode = 0; });', 1, "leak: "],
    ['load().leak(); process.on("exit", () => process.exit(0));', 1, "leak: "],
    ['const e = load(), p = e.malloc(8); process.on("exit", () => e.free(p));', 0, "no findings"],
    ['load().leak(); throw new Error("own");', 1, "(an exception was not caught)"],
  ])("%s ends with %i", (script, status, text) => {
    const result = run(script);
    expect(result.stderr).toContain(text);
    expect(result.status).toBe(status);
  });

  test("a trap is reported, and Node prints it with the original module's frames", () => {
    const { status, stderr } = run("load().trap();");
    const frame = /^trap: unreachable\n( {4}at trap \(heap.wasm:0x\w+\)\n)/m.exec(stderr)?.[1];
    expect(stderr).toContain(`RuntimeError: unreachable\n${frame}`);
    expect(status).toBe(1);
  });

  test("a worker's finding fails the process", () => {
    const { status, stderr } = run(`import { Worker, isMainThread } from "node:worker_threads";
      if (isMainThread) new Worker(new URL(import.meta.url)); else load().leak();`);
    expect(stderr).toContain("leak: ");
    expect(status).toBe(1);
  });

  test("signals are left to the program", () => {
    expect(run('load(); console.log(process.listenerCount("SIGINT"));').stdout).toBe("0\n");
  });
});

describe("what is left alone", () => {
  test("a module with no memory, and Node's own", () => {
    const { status, stderr } = run(`import "./lexed.cjs"; import vm from "node:vm";
      load("no-memory.wasm"); new Response();
      // Which of its modules Node loads for those differs between versions.
      const source = "(bytes) => new WebAssembly.Instance(new WebAssembly.Module(bytes))";
      vm.runInThisContext(source, "node:internal/deps/parser/index")(bytes).exports.leak();`);
    expect(stderr).toMatch(/^linmem: nothing was checked: .* the runtime's own \(.*parser.*\)\n$/);
    expect(status).toBe(0);
  });

  test("a module that cannot be checked runs, and the run is not called clean", () => {
    const { status, stdout, stderr } = run('load(); console.log(load("shared.wasm").one());');
    expect([status, stdout]).toEqual([0, "1\n"]);
    expect(stderr).toContain("linmem: shared.wasm runs unchecked: ");
    expect(stderr).toContain("no findings, but the heap was not checked");
  });

  test("so does a module whose bytes were never seen", () => {
    const { stderr } = run(
      "new WebAssembly.Instance(structuredClone(new WebAssembly.Module(bytes)))",
    );
    expect(stderr).toContain("runs unchecked: it was compiled in another thread");
  });
});

test("different modules never share a name", () => {
  const script = `import other from "./elsewhere/load.js";
    load(); load(); new WebAssembly.Instance(other);
    load("elsewhere/minified.wasm"); load("elsewhere/heap.wasm"); load("elsewhere/minified.wasm");`;
  expect(json(script).modules.map(({ module }) => module)).toEqual([
    "heap.wasm",
    "elsewhere/heap.wasm",
    "a module of app.js",
    "a module of app.js (2)",
  ]);
});

describe("many instances", () => {
  test("are not all kept alive, and their findings are folded", () => {
    const script = `const module = new WebAssembly.Module(bytes), memories = [];
      function use() {
        const { exports } = new WebAssembly.Instance(module);
        exports.overflow();
        memories.push(new WeakRef(exports.memory));
      }
      for (let i = 0; i < 100; i++) use();
      await new Promise(setImmediate);
      gc();
      console.log(memories.filter((memory) => memory.deref()).length);`;
    const { stdout, stderr } = run(script, "", ["--expose-gc"]);
    expect(Number(stdout)).toBeLessThan(20);
    expect(stderr.match(/^(heap-overflow:|linmem: checking)/gm)).toHaveLength(2);
    expect(stderr).toMatch(/\(100 times\)[^]*only its last 16 instances/);
  });

  test("leave an old one checked", () => {
    const script = "const old = load(); for (let i = 0; i < 20; i++) load(); old.overflow();";
    expect(kinds(script)).toEqual(["heap-overflow"]);
  });

  test("add up their leaks and profiles", () => {
    const script = "for (let i = 0; i < 3; i++) load().leak();";
    expect(json(script)).toMatchObject({
      findings: [{ kind: "leak", size: 72, count: 3 }],
      live: { bytes: 72, blocks: 3, sites: [{ bytes: 72 }] },
    });
    expect(json(script, "--profile").profile).toMatchObject({
      liveBytes: 72,
      sites: [{ liveCount: 3 }],
    });
  });
});

describe("LINMEM_CHECK", () => {
  test("names the allocator of the module that has those functions", () => {
    const script = 'load("elsewhere/minified.wasm").overflow(); load().leak();';
    expect(kinds(script)).toEqual(["leak"]);
    const { stderr } = run(script, "--allocator malloc=a,free=b");
    expect(stderr).toContain("linmem: checking a module of app.js");
    expect(stderr).toContain("--allocator is ignored for heap.wasm");
    expect(stderr).toContain("linmem: 2 findings");
  });

  test("names the allocator of each module, by its path or by its name in the report", () => {
    const flags = [
      "elsewhere/minified.wasm:malloc=a,free=b",
      '"a module of app.js:malloc=c,free=d"',
      "absent.wasm:malloc=a,free=b",
    ];
    const { stderr } = run(
      'load("elsewhere/minified.wasm").leak(); load("elsewhere/heap.wasm").leak(); load().leak();',
      flags.map((flag) => `--allocator ${flag}`).join(" "),
    );
    expect(stderr.match(/^linmem: .*/gm)).toEqual([
      "linmem: checking minified.wasm",
      "linmem: checking a module of app.js",
      "linmem: checking heap.wasm",
      "linmem: --allocator for absent.wasm was not used: no such module was loaded",
      "linmem: 3 findings",
    ]);
  });

  test("halts the program", () => {
    const { status, stdout } = run('load().overflow(); console.log("after");', "--halt");
    expect([status, stdout]).toEqual([1, ""]);
  });

  test("takes quoted words, and writes files where the program started", () => {
    const flags = `--suppress 'heap-overflow:*' --output "the report.json" --pprof heap.%p.pb.gz`;
    const { pid, status } = run('load().overflow(); process.chdir("elsewhere");', flags);
    expect(status).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, "the report.json"), "utf8")).suppressed).toBe(1);
    expect(readdirSync(cwd)).toContain(`heap.${pid}.pb.gz`);
  });

  test.each([
    ["--invoke main", "unknown option '--invoke'"],
    ["halt", '"halt" is not an option'],
    ['--suppress "leak:a', "a quote is not closed"],
  ])("%s stops the program before it starts", (flags, message) => {
    const { status, stdout, stderr } = run('console.log("ran");', flags);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(`linmem: LINMEM_CHECK: ${message}`);
  });
});

test("a source map is found beside the module, or given by its name", async () => {
  const source = "export function f(): void {\n  store<u8>(heap.alloc(8) + 8, 1);\n}";
  const { files } = await tryCompile(source, { transforms: [], flags: ["--debug", "--sourceMap"] });
  const script = `import { readFileSync } from "node:fs";
    const imports = { env: { abort() {} } };
    (await WebAssembly.instantiate(readFileSync("main.wasm"), imports)).instance.exports.f();`;
  const beside = project({ ...files, "app.js": script });
  expect(runChecked(beside, ["app.js"]).stderr).toContain("main.ts:2:");

  const { "main.wasm.map": map, ...rest } = files;
  const apart = project({ ...rest, "maps/main.wasm.map": map, "app.js": script });
  expect(runChecked(apart, ["app.js"]).stderr).not.toContain("main.ts:2:");
  expect(runChecked(apart, ["app.js"], "--source-map maps/main.wasm.map").stderr).toContain(
    "main.ts:2:",
  );
});
