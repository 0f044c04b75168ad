// Every entry's declarations pass `tsc` with no skipLibCheck, in the projects that users have.

import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { installedProject } from "../support/packed.js";
import { ROOT } from "../support/scratch.js";
import { installed } from "./installed.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const ENTRIES = Object.entries(exports)
  .filter(
    ([path, target]) => (target.default ?? target).endsWith(".js") && !path.startsWith("./vitest"),
  )
  .map(([path]) => `linmem${path.slice(1)}`);

const FILES = {
  "entries.ts": ENTRIES.map((entry, nth) => `export * as entry${nth} from "${entry}";`).join("\n"),
  "use.ts": `
    import { attach, createSandbox } from "linmem";
    import { check } from "linmem/check";
    import { configure, report } from "linmem/page";
    // @ts-expect-error Node's entry exports nothing, so the types promise nothing.
    import { inspect } from "linmem/register";
    // @ts-expect-error The options have their own type, not any.
    configure({ halt: report().findings });
    const { exports } = await createSandbox();
    const { instance, checker } = await check(new Uint8Array(), { env: { log() {} } });
    export const size: number = checker.memory.buffer.byteLength + exports.memory.grow(1);
    attach(instance, { memory: checker.memory });
    // @ts-expect-error A memory has its own type, not any.
    checker.memory.shrink();`,
  "assembly/all.ts": `
    export * from "linmem/assembly";
    export * from "linmem/assembly/exports";`,
  "matchers.ts": `
    import { expect } from "vitest";
    import { Rect } from "linmem";
    import "linmem/vitest";
    import "linmem/vitest/check";
    expect(Rect).toHaveLayout({ size: 32 });
    // @ts-expect-error A size is a number.
    expect(Rect).toHaveLayout({ size: "32" });`,
};
const ours = (path) => join(ROOT, "node_modules", path);
const NODE = { module: "nodenext", lib: ["es2022"], types: ["node"] };
const BROWSER = {
  module: "esnext",
  moduleResolution: "bundler",
  lib: ["es2022", "dom"],
  types: [],
};

let project;
beforeAll(() => {
  project = installedProject(FILES);
  const examples = join(project, "node_modules/linmem/examples");
  for (const name of readdirSync(examples)) {
    const sources = join(examples, name, "assembly");
    if (existsSync(sources)) cpSync(sources, join(project, "assembly", name), { recursive: true });
  }
});

describe.each([
  ["TypeScript 5, Node 20's types and Vitest 4", ours],
  ["TypeScript 7, Node 26's types and Vitest 5", installed],
])("with %s", (_, packageAt) => {
  beforeAll(() => {
    mkdirSync(join(project, "node_modules/@types"), { recursive: true });
    for (const name of ["@types/node", "vitest"]) {
      rmSync(join(project, "node_modules", name), { force: true, recursive: true });
      symlinkSync(packageAt(name), join(project, "node_modules", name), "junction");
    }
  });

  function errors(files, options) {
    const compilerOptions = { strict: true, noEmit: true, target: "es2022", ...options };
    return run({ files, compilerOptions });
  }

  function run(config) {
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify(config));
    const tsc = [packageAt("typescript/bin/tsc")];
    const { stdout, stderr } = spawnSync(process.execPath, tsc, { cwd: project, encoding: "utf8" });
    return stdout + stderr;
  }

  test.each([
    ["Node's types and no DOM", NODE],
    ["the DOM and no Node", BROWSER],
  ])("a project with %s has no error", (_, options) => {
    expect(errors(["entries.ts", "use.ts"], options)).toBe("");
  });

  // Vitest's own declarations need both.
  test("nor has one that uses the matchers", () => {
    expect(errors(["matchers.ts"], { ...NODE, lib: ["esnext", "dom"] })).toBe("");
  });

  describe("an AssemblyScript project with our tsconfig, and the examples", () => {
    const config = { extends: "linmem/assembly/tsconfig.json", include: ["assembly"] };
    // AssemblyScript's own declarations have this one, with or without linmem.
    const known = packageAt === ours ? [] : ["assemblyscript/std/assembly/index.d.ts TS2316"];

    test.each([
      [true, []],
      [false, known],
    ])("has no error of ours, with skipLibCheck %s", (skipLibCheck, expected) => {
      const found = run({ ...config, compilerOptions: { noEmit: true, skipLibCheck } });
      const brief = found.replace(/^node_modules\/(.*)\(.*error (TS\d+).*/gm, "$1 $2");
      expect(brief.split("\n").filter(Boolean)).toEqual(expected);
    });
  });

  test("an error in a declaration is found", () => {
    const path = join(project, "node_modules/linmem/dist/check/model.d.ts");
    const text = readFileSync(path, "utf8");
    appendFileSync(path, "export type Planted = WebAssembly.Memory;");
    const found = errors(["entries.ts"], NODE);
    writeFileSync(path, text);
    expect(found).toContain("Cannot find namespace 'WebAssembly'");
  });
});
