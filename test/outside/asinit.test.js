// A project as `asinit` makes it, changed only by naming the transform.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { installedProject, shell } from "../support/packed.js";
import { ROOT } from "../support/scratch.js";

const ASSEMBLY = `
  import { Arena } from "linmem/assembly";
  export * from "linmem/assembly/exports";

  @reprC class Quad { a: u32; b: u32; c: u32; d: u32; }
  @reprC class Pair { x: f64; y: f64; }
  const arena = new Arena(1024);

  export function makeQuad(): Quad { return arena.alloc<Quad>(); }
  export function makePair(): Pair { return arena.alloc<Pair>(); }
  export function sum(quad: Quad): u32 { return quad.a + quad.b + quad.c + quad.d; }
  export function greet(name: string): string { return "hello " + name; }`;

const main = (target) => `
  import { readFileSync } from "node:fs";
  import { attach, readLayouts } from "linmem";
  import * as game from "./build/${target}.js";

  const { Quad } = await readLayouts(readFileSync("build/${target}.wasm"));
  const heap = attach(game);
  const first = game.makeQuad();
  heap.write(Quad, first, { a: 1000, b: 1000, c: 1000, d: 1000 });
  const [second] = [game.makeQuad(), game.makePair()];
  const results = [second - first, heap.read(Quad, first), game.sum(first), game.greet("you")];
  console.log(JSON.stringify(results));`;

let project;

beforeAll(() => {
  project = installedProject();
  shell("npx --no asinit . --yes", project);
  const path = join(project, "asconfig.json");
  const config = JSON.parse(readFileSync(path, "utf8"));
  expect(config.options.bindings).toBe("esm");
  config.options.transform = ["linmem/transform"];
  writeFileSync(path, JSON.stringify(config));
  writeFileSync(join(project, "assembly/index.ts"), ASSEMBLY);
  shell("npm run asbuild", project);
});

describe.each(["debug", "release"])("the %s build", (target) => {
  test("passes addresses through its bindings, and leaves their neighbours alone", () => {
    writeFileSync(join(project, "main.js"), main(target));
    const untouched = { a: 1000, b: 1000, c: 1000, d: 1000 };
    expect(JSON.parse(shell("node main.js", project))).toEqual([16, untouched, 4000, "hello you"]);
  });

  test("has declarations that type-check", () => {
    const use = `import { makeQuad, sum } from "./build/${target}.js"; sum(makeQuad()).toFixed();`;
    writeFileSync(join(project, "use.ts"), use);
    const tsc = `node "${join(ROOT, "node_modules/typescript/bin/tsc")}"`;
    expect(shell(`${tsc} --strict --noEmit --module nodenext use.ts`, project)).toBe("");
  });
});
