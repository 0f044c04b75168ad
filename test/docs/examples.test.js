import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { PAGES, WALK_THROUGHS } from "./markdown.js";
import { needsClang, runExamples } from "./run-examples.js";

for (const page of PAGES.filter((each) => !WALK_THROUGHS.includes(each))) {
  const text = readFileSync(join(ROOT, page), "utf8");
  test.skipIf(needsClang(text) && !tool("clang"))(`the examples of ${page} do what they say`, () =>
    runExamples(text, page),
  );
}
