import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "../support/assemblyscript.js";
import { linmem } from "../support/cli.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";

const definitions = (fields) => `import { f64, struct, u8, type Layout } from "linmem";
export const Reading: Layout = struct("Reading", { ${fields} });`;

let cwd;
beforeAll(async () => {
  const module = await compile("@reprC class Reading { flag: u8; value: f64; }", {
    transforms: ["linmem/probes"],
  });
  cwd = scratchDirectory({
    "my module.wasm": module,
    "right.ts": `\uFEFF${definitions("flag: u8, value: f64")}`.replaceAll("\n", "\r\n"),
    "swapped.ts": definitions("value: f64, flag: u8"),
    "escape.ts": `import { struct, u8 } from "linmem"; export default struct("\\x1b[2J", { x: u8 });`,
    "broken.ts": "export const = ;",
    "nothing.ts": "export const answer = 42;",
    "utf16.ts": Buffer.from(`\uFEFF${definitions("flag: u8")}`, "utf16le"),
    "empty.wasm": "",
    "short.wasm": module.subarray(0, 6),
    "cut.wasm": module.subarray(0, module.length - 10),
    "text.wasm": "(module)",
    "bare.wasm": module.subarray(0, 8),
  });
});

test("verify shows each shape of the built-in module and exits 0", () => {
  const { status, stdout, stderr } = linmem(["verify"]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain(
    "struct Rect  32 bytes, align 8\n  offset  size  field   type\n       0    16  origin  Point2D\n",
  );
  expect(stdout).toMatch(/4 types verified .*\n$/);
});

test("a user's module is held to a TypeScript file, and its holes are shown", () => {
  const { status, stdout } = linmem(["verify", "my module.wasm", "--types", "right.ts"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain("1     7  (hole)");
});

test("a mismatch names the type, the field and both offsets, and exits 1", () => {
  const { status, stdout } = linmem(["verify", "my module.wasm", "--types", "swapped.ts"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toContain(
    "MISMATCH Reading.value is at offset 0 in the definition, and 8 in the module",
  );
});

test("--json prints one document and nothing else", () => {
  const { status, stdout } = linmem(["verify", "--json", "my module.wasm", "--types=swapped.ts"], {
    cwd,
    env: { FORCE_COLOR: "1" },
  });
  expect(status).toBe(1);
  const { ok, types } = JSON.parse(stdout);
  expect(ok).toBe(false);
  expect(types[0]).toMatchObject({
    name: "Reading",
    kind: "struct",
    size: 16,
    align: 8,
    fields: [{ name: "value", offset: 0, size: 8 }, {}],
  });
  expect(types[0].mismatches[0]).toMatchObject({ field: "value", expected: 0, actual: 8 });
});

test("colour is left out under NO_COLOR, and a name cannot drive the terminal", () => {
  expect(linmem(["verify"], { env: { FORCE_COLOR: "1" } }).stdout).toContain("\x1b[32m");
  const { stdout } = linmem(["verify", "--types", "escape.ts"], {
    cwd,
    env: { FORCE_COLOR: "1", NO_COLOR: "1" },
  });
  expect(stdout).toContain("\\u001b[2J");
  expect(stdout).not.toContain("\x1b");
});

test("--help and --version answer on standard output", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(linmem(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(linmem(["--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Commands:"),
  });
  expect(linmem(["verify", "-h"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--types FILE"),
  });
  expect(linmem([])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("Usage:"),
  });
});

describe("bad input gets one line and status 2", () => {
  test.each([
    ["verify missing.wasm", "missing.wasm: no such file"],
    ["verify .", "it is a directory"],
    ["verify empty.wasm", "empty.wasm: the file is empty"],
    ["verify short.wasm", "short.wasm: the module is cut short"],
    ["verify cut.wasm --json", "cut.wasm: the module is cut short"],
    ["verify text.wasm", "text.wasm: not a WebAssembly module"],
    ["verify bare.wasm", "has no debug information"],
    ["verify --types missing.ts", "missing.ts: no such file"],
    ["verify --types broken.ts", "broken.ts: "],
    ["verify --types nothing.ts", "nothing.ts: the definitions hold no struct"],
    ["verify --types utf16.ts", "save it as UTF-8"],
    ["verify --types", "--types"],
    ["verify --jsno", "unknown option '--jsno'"],
    ["verify a.wasm b.ts", "definitions go after --types"],
    ["verfiy", '"verfiy" is not a command'],
  ])("linmem %s", (line, message) => {
    const { status, stdout, stderr } = linmem(line.split(" "), { cwd });
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/^linmem: .*\n$/);
    expect(stderr).toContain(message);
  });
});
