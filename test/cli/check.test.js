import { readFileSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Profile } from "pprof-format";
import { beforeAll, describe, expect, test } from "vitest";
import { tryCompile } from "../support/assemblyscript.js";
import { linmem } from "../support/cli.js";
import { scratchDirectory } from "../support/scratch.js";
import { assemble, smallHeap } from "../support/small-heap.js";

/** WAT cannot spell every name. The two must be of one length, in Latin-1. */
const renamed = (bytes, from, to) =>
  Buffer.from(Buffer.from(bytes).toString("latin1").replaceAll(from, to), "latin1");

const cwd = scratchDirectory({
  "heap.wasm": smallHeap({
    imports:
      '(import "host" "log" (func $log)) (import "host" "table" (table 1 funcref)) (import "host" "base" (global $base i64))',
    more: `
      (global $ready (mut i32) (i32.const 0))
      (func (export "_initialize") (global.set $ready (i32.const 1)))
      (func (export "ready") (result i32) (global.get $ready))
      (func (export "echo") (param i32 i64 f64) (result i32 i64 f64)
        (local.get 0) (local.get 1) (local.get 2))
      (func (export "twice") (local $done i32)
        (loop $again
          (call $overflow)
          (br_if $again (local.tee $done (i32.eqz (local.get $done)))))
        (call $leak))
      (func (export "halve") (param f32) (result f32 i64)
        (f32.div (local.get 0) (f32.const 2)) (global.get $base))
      (func (export "logs") (call $log))
      (func $deep (export "deep") (call $deep))`,
  }),
  "minified.wasm": smallHeap({ allocator: ["a", "b"], names: false }),
  "named.wasm": renamed(
    smallHeap({ more: '(func $rename (export "rename") (drop (call $malloc (i32.const 1))))' }),
    "rename",
    "\x1b[2J\xc2\x9b",
  ),
  "start.wasm": smallHeap({
    more: '(func $begin (call $overflow) (unreachable)) (start $begin) (func (export "_start"))',
  }),
  "shared.wasm": assemble('(module (memory 1 1 shared) (func (export "_start")))'),
  "no-memory.wasm": assemble('(module (func (export "_start")))'),
  "text.wasm": "hello",
  "known.txt": "\ufeff# known faults\r\n\r\nheap-overflow:over*  # old\r\n",
  "utf16.txt": Buffer.from("\ufeffheap-overflow : over*\r\n", "utf16le"),
  "latin1.txt": Buffer.from("leak:café.c", "latin1"),
  "wrong.txt": "leak:a\nleek:b\n",
});

const check = (line, options) => linmem(["check", ...line.split(" ")], { cwd, ...options });
const json = (line) => JSON.parse(check(`--json ${line}`).stdout);
const kinds = (line) => json(line).findings.map(({ kind }) => kind);

describe("--invoke", () => {
  test("passes an f32, and an imported global is zero", () => {
    expect(check("heap.wasm --invoke halve -- 3").stdout.match(/[\d.]+/g)).toEqual(["1.5", "0"]);
  });

  test("says what is checked, and prints only the result on standard output", () => {
    const { status, stdout, stderr } = check("heap.wasm --invoke fine");
    expect([status, stdout]).toEqual([0, "42\n"]);
    expect(stderr).toMatch(/^linmem: checking heap.wasm\n {2}allocator +malloc, free\n/);
    expect(stderr).toContain("linmem: no findings");
    expect(stderr).not.toContain("Warning");
  });

  test("calls _initialize first", () => {
    expect(check("heap.wasm --invoke ready").stdout).toBe("1\n");
  });

  test("passes each number as its parameter's type", () => {
    const line = "heap.wasm --invoke echo -- 0xffffffff -9007199254740993 1.5";
    expect(check(line).stdout).toBe("-1 -9007199254740993 1.5\n");
    expect(json(line).result).toEqual([-1, "-9007199254740993", 1.5]);
  });

  test("names a missing import when it is called", () => {
    const { status, stderr } = check("heap.wasm --invoke logs");
    expect(status).toBe(2);
    expect(stderr).toContain("the module called host.log");
  });
});

describe("findings", () => {
  test("are printed once each, counted in the summary, and give status 1", () => {
    const { status, stderr } = check("heap.wasm --invoke twice");
    expect(status).toBe(1);
    expect(stderr.match(/^(heap-overflow|leak):/gm)).toEqual(["heap-overflow:", "leak:"]);
    expect(stderr).toMatch(/i32.store.*\n {4}at overflow \(heap.wasm:0x/);
    expect(stderr).toMatch(/linmem: 2 findings\n {2}heap-overflow at .* \(2 times\)\n/);
  });

  test("are one document under --json, and in the --output file", () => {
    const document = json("heap.wasm --invoke overflow --output report.json");
    expect(document.findings).toMatchObject([{ kind: "heap-overflow", size: 4 }]);
    expect(document.findings[0].stack[0].function).toBe("overflow");
    expect(JSON.parse(readFileSync(join(cwd, "report.json"), "utf8"))).toEqual(document);
  });

  test("show a module's names as plain text, in JSON too", () => {
    const name = "\x1b[2J\x9b";
    const { stdout, stderr } = check(`named.wasm --json --invoke ${name}`);
    const refusal = check("named.wasm").stderr;
    expect(JSON.parse(stdout).findings[0].stack[0].function).toBe(name);
    for (const text of [stdout, stderr, refusal]) {
      expect(text).toContain("\\u001b[2J\\u009b");
      expect(text).toMatch(/^[\n -~]*$/);
    }
  });

  test("are coloured on request", () => {
    const { stderr } = check("heap.wasm --invoke overflow", { env: { FORCE_COLOR: "1" } });
    expect(stderr).toContain("\x1b[31mheap-overflow:\x1b[39m");
  });

  test.each([
    ["--halt", ["heap-overflow"]],
    ["--no-leaks", ["heap-overflow"]],
    ["--suppress leak:leak", ["heap-overflow"]],
    ["--suppressions known.txt", ["leak"]],
    ["--suppressions utf16.txt", ["leak"]],
    ["--quarantine 1K --all-callers", ["heap-overflow", "leak"]],
  ])("with %s are %j", (flags, expected) => {
    expect(kinds(`heap.wasm --invoke twice ${flags}`)).toEqual(expected);
  });

  test("are hidden by the suppressions that the run wrote", () => {
    expect(check("heap.wasm --invoke twice --write-suppressions new.txt").status).toBe(1);
    const { status, stderr } = check("heap.wasm --invoke twice --suppressions new.txt");
    expect([status, stderr]).toEqual([0, expect.stringContaining("; 2 suppressed")]);
  });

  test("are not claimed absent when leaks were not sought", () => {
    expect(check("heap.wasm --invoke leak --no-leaks").stderr).toMatch(/not checked +leak/);
  });
});

describe("a trap", () => {
  test("is shown with its stack, and what the program held is no leak", () => {
    const { status, stderr } = check("heap.wasm --invoke trap");
    expect(status).toBe(1);
    expect(stderr).toContain("trap: unreachable\n    at trap (heap.wasm:0x");
    expect(json("heap.wasm --invoke trap")).toMatchObject({
      findings: [],
      trap: { message: "unreachable" },
    });
  });

  test("in the start function keeps the findings before it", () => {
    const { findings, trap } = json("start.wasm");
    expect([findings[0].kind, trap.stack[0].function]).toEqual(["heap-overflow", "begin"]);
  });

  test("may be the engine's stack running out", () => {
    expect(json("heap.wasm --invoke deep").trap.message).toContain("call stack");
  });
});

test("an unknown allocator gives status 2 until it is named", () => {
  const { status, stderr } = check("minified.wasm --invoke overflow");
  expect(status).toBe(2);
  expect(stderr).toContain("no findings, but the heap was not checked");
  for (const names of ["malloc=a,free=b", "minified.wasm:malloc=0,free=1"])
    expect(kinds(`minified.wasm --invoke overflow --allocator ${names}`)).toEqual([
      "heap-overflow",
    ]);
});

test("--profile prints the sites, finds nothing, and writes a gzipped pprof file", () => {
  const { status, stderr } = check("heap.wasm --invoke twice --profile --pprof heap.pb.gz");
  expect(status).toBe(0);
  expect(stderr).toContain(
    "peak 24 bytes, live 24 in 1 block, allocated 24 in 1 block\n    at leak",
  );
  expect(stderr).not.toContain("finding");
  const { sample } = Profile.decode(gunzipSync(readFileSync(join(cwd, "heap.pb.gz"))));
  expect(sample.reduce((sum, { value }) => sum + Number(value[1]), 0)).toBe(40);
  expect(readdirSync(cwd).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  expect(json("heap.wasm --invoke twice --profile").profile.liveBytes).toBe(24);
});

describe("AssemblyScript", () => {
  let directory;
  beforeAll(async () => {
    const source = `export function overflow(): void {
      const block = heap.alloc(8);
      store<u8>(block + 8, 1);
      heap.free(block);
    }
    export function fail(): void {
      trace("dice", 1, Math.floor(Math.random()));
      throw new Error("no luck");
    }`;
    const flags = ["--debug", "--sourceMap", "https://example.invalid/maps/main.wasm.map"];
    const { files } = await tryCompile(source, { transforms: [], flags });
    directory = scratchDirectory(files);
  });

  test("has trace, seed and abort", () => {
    const { status, stderr } = check("main.wasm --invoke fail", { cwd: directory });
    expect(status).toBe(1);
    expect(stderr).toMatch(/trace: dice 0\ntrap: abort: no luck \(main.ts:8:\d+\)/);
  });

  test("gets lines from the source map beside it, or from the one that is named", () => {
    const report = (flags = "") =>
      check(`main.wasm --invoke overflow${flags}`, { cwd: directory }).stderr;
    expect(report()).toContain("main.ts:3:");
    renameSync(join(directory, "main.wasm.map"), join(directory, "other.map"));
    expect(report()).not.toContain("main.ts:3:");
    expect(report(" --source-map other.map")).toContain("main.ts:3:");
  });
});

test.each([
  ["--halt", "check takes a module"],
  ["absent.wasm", "absent.wasm: no such file"],
  ["text.wasm", "text.wasm: not a WebAssembly module"],
  ["shared.wasm", /shared.wasm: .*(threads|shared)/],
  ["no-memory.wasm", /no-memory.wasm: .*memory/],
  ["heap.wasm", "has no _start: name an export with --invoke; it has malloc, free, fine"],
  ["heap.wasm 1", "the program's arguments go after --"],
  ["heap.wasm --invoke nothing", 'no function called "nothing"'],
  ["heap.wasm --invoke echo -- 1", "echo(i32, i64, f64) takes 3 arguments after --, not 1"],
  ["heap.wasm --invoke echo -- 1.5 1 1", '"1.5" is not an integer'],
  ["heap.wasm --invoke echo -- 4294967296 1 1", "4294967296 does not fit an i32"],
  ["heap.wasm --invoke echo -- 1 1 x", '"x" is not a number'],
  ["heap.wasm --invoke fine --allocator malloc", "pairs such as malloc=a,free=b"],
  ["heap.wasm --invoke fine --allocator new=a", '"new" is none of malloc'],
  ["heap.wasm --invoke fine --allocator malloc=absent,free=free", "absent"],
  ["heap.wasm --allocator other.wasm:malloc=a", "is for other.wasm, but the module is heap.wasm"],
  ["heap.wasm --suppress leak", "is not kind:pattern"],
  ["heap.wasm --suppressions wrong.txt", 'wrong.txt:2: the suppression "leek:b" is not'],
  ["heap.wasm --suppressions latin1.txt", "latin1.txt:1: not UTF-8 text"],
  ["heap.wasm --quarantine lots", "--quarantine takes a number of bytes"],
  ["heap.wasm --quarantine 99999999999G", "--quarantine: the option quarantineBytes is a number"],
  ["heap.wasm --invoke fine --snapshot heap.wasm", "--snapshot heap.wasm: it is the module"],
  ["heap.wasm --source-map known.txt", "known.txt: not a source map"],
  ["heap.wasm --pprof absent/heap.pb.gz", "there is no directory absent"],
  ["heap.wasm --dir absent", "--dir absent: no such directory"],
  ["heap.wasm --env =1", "--env takes NAME or NAME=VALUE"],
])("%s is refused in one line", (line, message) => {
  const { status, stdout, stderr } = check(line);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^linmem: .*\n$/);
  expect(stderr).toMatch(message);
});
