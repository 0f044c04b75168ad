// The tarball beside the versions of AssemblyScript and Vitest that a project already has.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { TESTED } from "../../dist/transform/versions.js";
import { pack, shell, userEnvironment } from "../support/packed.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { SUITE, expectPlantedFailures, runVitest } from "../vitest/suite.js";

const { olderPeers } = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));

const FILES = {
  ...SUITE,
  "plain.ts": `export function overflow(): void { store<u8>(heap.alloc(12), 1, 12); }`,
  "game.ts": `
    import { Arena, Tracker } from "linmem/assembly";
    @reprC class Pair { x: f64; y: u8; }
    const arena = new Arena(64);
    const kept: string[] = [];
    @inArena function keep(n: i32): void { kept.push(new Array<i32>(n).fill(7).join("")); }
    export function make(): Pair { return arena.alloc<Pair>(); }
    export function text(): string { keep(1); keep(3); __collect(); return kept.join(); }
    export function tracked(): f64 {
      const run = Tracker.measure(() => { heap.alloc(13); });
      return <f64>(run.after.liveBytes - run.before.liveBytes);
    }`,
  "play.js": `import { make, text, tracked } from "./game.js";
    console.log(JSON.stringify([-make() + make(), text(), tracked()]));`,
  "overflow.js": `import { readFileSync } from "node:fs";
    new WebAssembly.Instance(new WebAssembly.Module(readFileSync(process.argv[2]))).exports.overflow();`,
  "matchers.ts": `
    import { expect, test } from "vitest";
    import { Rect, createSandbox } from "linmem";
    import "linmem/vitest";
    test("matchers", async () => {
      const { heap } = await createSandbox();
      expect(Rect).toHaveLayout({ size: 32 });
      expect(() => heap.alloc(Rect)).not.toLeakNothing(heap);
      expect(heap.alloc(Rect, { width: 1 })).not.toEqual(heap.alloc(Rect, { width: 2 }));
    });`,
};
const GAME = "game.ts -o game.wasm --bindings esm";
const TRANSFORMS = "--transform linmem/transform --transform linmem/tracking";

let tarball;
beforeAll(() => void (tarball = pack(scratchDirectory())));

/** A project that had these packages, and then installed the tarball. */
function projectWith(devDependencies, npmFlags = "") {
  const manifest = JSON.stringify({ private: true, type: "module", devDependencies });
  const cwd = scratchDirectory({ ...FILES, "package.json": manifest });
  shell(`npm install ${npmFlags} "${tarball}"`, cwd);
  return cwd;
}

/** Runs a command that must fail, and returns what it wrote to standard error. */
function failure(command, cwd) {
  const options = { cwd, shell: true, encoding: "utf8", env: userEnvironment() };
  const { status, stderr } = spawnSync(command, options);
  expect(status, stderr).toBe(1);
  return stderr;
}

function expectHostToWork(cwd) {
  expect(shell("npx --no linmem verify", cwd)).toContain("4 types verified");
  expect(failure("node --import linmem/register overflow.js heap.wasm", cwd)).toContain(
    "heap-overflow",
  );
}

function expectTransformsToWork(cwd) {
  shell(`npx --no -- asc ${GAME} ${TRANSFORMS}`, cwd);
  expect(JSON.parse(shell("node play.js", cwd))).toEqual([16, "7,777", 13]);
}

describe(`beside AssemblyScript ${olderPeers.assemblyscript} and Vitest ${olderPeers.vitest}`, () => {
  let cwd;
  beforeAll(() => void (cwd = projectWith(olderPeers)));

  test("the command and the checker work", () => expectHostToWork(cwd));

  test("the checker finds a fault in what that compiler built", () => {
    shell("npx --no -- asc plain.ts -o plain.wasm --debug --use abort=", cwd);
    const command = "node --import linmem/register overflow.js plain.wasm";
    expect(failure(command, cwd)).toContain("heap-overflow");
  });

  test.each(["transform", "tracking", "probes"])("linmem/%s names the version it needs", (name) => {
    const said = failure(`npx --no -- asc ${GAME} --transform linmem/${name}`, cwd);
    expect(said.trim().split("\n")).toEqual([
      expect.stringContaining(
        `${TESTED.oldest} to ${TESTED.newest}, and this is ${olderPeers.assemblyscript}. Run: npm`,
      ),
    ]);
  });

  test("the matchers work, and have types", () => {
    const { status, stderr } = runVitest(cwd, { include: ["matchers.ts"], minWorkers: 1 });
    expect(status, stderr).toBe(0);
    const tsc = `node "${join(ROOT, "node_modules/typescript/bin/tsc")}"`;
    shell(`${tsc} --noEmit --strict --skipLibCheck --module nodenext matchers.ts`, cwd);
  });

  test.each(["linmem/vitest/check", "linmem/register"])("%s names the version it needs", (file) => {
    const { status, files } = runVitest(cwd, { setupFiles: [file], minWorkers: 1 });
    expect(files.clean.error).toContain(`Vitest 3.2 or later, and this is ${olderPeers.vitest}`);
    expect(status).toBe(1);
  });

  test("NODE_OPTIONS names the version it needs", () => {
    const env = { NODE_OPTIONS: "--import linmem/register" };
    const { stderr } = runVitest(cwd, { minWorkers: 1 }, { env });
    expect(stderr.match(/needs Vitest 4 or later, and this is [\d.]+\d/g)).toEqual([
      `needs Vitest 4 or later, and this is ${olderPeers.vitest}`,
    ]);
  });
});

describe(`beside the oldest that are supported, AssemblyScript ${TESTED.oldest} and Vitest 3.2`, () => {
  let cwd;
  beforeAll(() => void (cwd = projectWith({ assemblyscript: TESTED.oldest, vitest: "~3.2.0" })));

  test("the transforms work", () => expectTransformsToWork(cwd));

  test("a suite is checked", () => {
    expectPlantedFailures(runVitest(cwd, { setupFiles: ["linmem/vitest/check"] }));
  });

  test("another copy of asc is refused, with the version of each", () => {
    const asc = join(ROOT, "node_modules/assemblyscript/bin/asc.js");
    expect(failure(`node "${asc}" ${GAME} ${TRANSFORMS}`, cwd)).toContain(
      `two copies of AssemblyScript: asc is ${TESTED.newest}, and they import ${TESTED.oldest} from `,
    );
  });
});

describe("beside neither", () => {
  test("npm installs the compiler, and not Vitest", () => {
    const cwd = projectWith({});
    const has = (name) => existsSync(join(cwd, "node_modules", name));
    expect([".bin/asc", "vitest"].map(has)).toEqual([true, false]);
  });

  test("the command and the checker work where peers are not installed", () => {
    const cwd = projectWith({}, "--legacy-peer-deps");
    expect(existsSync(join(cwd, "node_modules/assemblyscript"))).toBe(false);
    expectHostToWork(cwd);
  });
});
