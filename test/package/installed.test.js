// The package as a user receives it: packed, and installed in a project outside the checkout.

import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { load } from "../support/assemblyscript.js";
import { installedProject, shell } from "../support/packed.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";

const PROJECT = {
  "asconfig.json": JSON.stringify({
    entries: ["assembly/index.ts"],
    options: { transform: ["linmem/transform", "linmem/tracking"], outFile: "game.wasm" },
  }),
  "assembly/index.ts": `
    import { Arena, Point2D, Tracker } from "linmem/assembly";
    @reprC class Player { position: Point2D; alive: bool; }
    export function playerBytes(): usize {
      const arena = new Arena(64);
      arena.alloc<Player>().position.y = 1;
      return arena.used;
    }
    export function trackedBytes(): f64 {
      const result = Tracker.measure(() => { heap.alloc(13); });
      return <f64>(result.after.liveBytes - result.before.liveBytes);
    }`,
  "tsconfig.json": JSON.stringify({
    files: ["app.ts"],
    compilerOptions: {
      strict: true,
      noEmit: true,
      target: "es2022",
      module: "nodenext",
      types: [],
    },
  }),
  "app.ts": `
    import { createSandbox, f64, struct, u64 } from "linmem";
    const Reading = struct("Reading", { value: f64, time: u64 });
    const reading = (await createSandbox()).heap.alloc(Reading, { value: 1 });
    export const time: bigint = reading.time;
    // @ts-expect-error A field has its own type, not any.
    reading.value = "one";`,
};

const BUILD_OUTPUT = "examples/arena-tree/build/left-over";

let project;

const run = (command) => shell(command, project);

/** Every specifier that a module reaches through relative imports, static or dynamic. */
function outsideImports(file, seen = new Set()) {
  if (seen.has(file)) return [];
  seen.add(file);
  const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
  return importedFiles.flatMap(({ fileName }) =>
    fileName.startsWith(".") ? outsideImports(join(dirname(file), fileName), seen) : [fileName],
  );
}

beforeAll(() => {
  mkdirSync(join(ROOT, dirname(BUILD_OUTPUT)), { recursive: true });
  writeFileSync(join(ROOT, BUILD_OUTPUT), "");
  project = installedProject(PROJECT);
});

test("npx linmem verify runs", () => {
  expect(run("npx --no linmem verify")).toContain("4 types verified");
});

test("an AssemblyScript project compiles with both transforms", async () => {
  run("npx --no asc");
  const { playerBytes, trackedBytes } = await load(readFileSync(join(project, "game.wasm")));
  expect([playerBytes(), trackedBytes()]).toEqual([24, 13]);
});

test("an example comes without its build output, and a copy of it runs", () => {
  expect(existsSync(join(project, "node_modules/linmem", BUILD_OUTPUT))).toBe(false);
  cpSync(join(project, "node_modules/linmem/examples/arena-tree"), join(project, "tree"), {
    recursive: true,
  });
  expect(run("node tree/main.js")).toContain("level 1: 30 70");
});

test("a strict TypeScript project type-checks", () => {
  expect(run(`node "${join(ROOT, "node_modules/typescript/bin/tsc")}"`)).toBe("");
});

test("the linmem entry imports no node: module and no compiler", () => {
  const imports = outsideImports(join(project, "node_modules/linmem/dist/index.js"));
  expect(new Set(imports)).toEqual(new Set(["@assemblyscript/loader"]));
});

test("a node: import behind a dynamic import is found", () => {
  const directory = scratchDirectory({
    "a.js": 'export * from "./b.js";',
    "b.js": 'import("./c.js");',
    "c.js": 'import "node:fs";',
  });
  expect(outsideImports(join(directory, "a.js"))).toEqual(["node:fs"]);
});
