import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratchDirectory } from "../support/scratch.js";

test("TypeScript, and so an editor, accepts @reprC classes and still sees mistakes in them", () => {
  const cwd = scratchDirectory({
    "tsconfig.json": JSON.stringify({
      extends: "linmem/assembly/tsconfig.json",
      include: ["*.ts"],
    }),
    "mistake.ts": `import { Rect } from "linmem/assembly";\nexport const depth = new Rect().origin.z;`,
  });
  cpSync(join(ROOT, "test/transform/fixtures/assembly"), cwd, { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/linmem"), "junction");
  const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--pretty", "false"];
  const { stdout } = spawnSync(process.execPath, tsc, { cwd, encoding: "utf8" });
  expect(stdout.trim()).toBe(
    "mistake.ts(2,40): error TS2339: Property 'z' does not exist on type 'Point2D'.",
  );
});
