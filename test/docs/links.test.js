import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { PAGES, brokenLinks } from "./markdown.js";

test.each(PAGES)("the relative links of %s resolve", (page) => {
  expect(brokenLinks(join(ROOT, page))).toEqual([]);
});

test("a link to a missing file or heading is found", () => {
  const directory = scratchDirectory({
    "a.md":
      "# Top\n[1](b.md) [2](c.md) [3](b.md#the-reprc-rules) [4](b.md#gone) [5](#top) `f[0](x)`",
    "b.md": "## The `@reprC` rules",
  });
  expect(brokenLinks(join(directory, "a.md"))).toEqual(["c.md", "b.md#gone"]);
});
