import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { brokenLinks } from "../docs/markdown.js";
import { promisedOutput, runExample } from "../support/examples.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { typeErrorsIn } from "../support/typescript.js";

const EXAMPLE = "examples/c-library";

describe.skipIf(!tool("clang"))("with clang", () => {
  let result;
  beforeAll(() => void (result = runExample(EXAMPLE)));

  test("the shop prints what the README shows, and leaks nothing", () => {
    expect(result).toEqual({ status: 0, stdout: promisedOutput(EXAMPLE), stderr: "" });
    expect(result.stdout).toContain("live blocks at the end: 0");
  });

  test("the shop type-checks against the generated bindings", () => {
    const folder = join(ROOT, EXAMPLE);
    const { files, compilerOptions } = JSON.parse(readFileSync(join(folder, "tsconfig.json")));
    expect(typeErrorsIn(folder, files, compilerOptions)).toEqual([]);
  });

  test("a copy that forgets the destructor reports the leaked items", () => {
    const copy = scratchDirectory({ "package.json": '{ "type": "module" }' });
    cpSync(join(ROOT, EXAMPLE), copy, { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
    const shop = join(copy, "shop.ts");
    writeFileSync(
      shop,
      readFileSync(shop, "utf8").replace(/, \{\s+free: c.inventory_destroy,?\s+\}/, ""),
    );
    expect(runExample(copy).stdout).toContain("live blocks at the end: 2");
  });
});

test("without clang, the example says what it needs", () => {
  const { status, stderr } = runExample(EXAMPLE, {
    LINMEM_CLANG: join(scratchDirectory(), "clang"),
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Cannot run .*\nThis example needs clang with lld and wasi-libc.*\n$/);
});

test("the README's links resolve", () => {
  expect(brokenLinks(join(ROOT, EXAMPLE, "README.md"))).toEqual([]);
});
