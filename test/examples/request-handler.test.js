import { join } from "node:path";
import { expect, test } from "vitest";
import { brokenLinks } from "../docs/markdown.js";
import { promisedOutput, runExample } from "../support/examples.js";
import { ROOT } from "../support/scratch.js";

const EXAMPLE = "examples/request-handler";

test("the handler answers, and says what escaped, as the README shows", () => {
  expect(runExample(EXAMPLE)).toEqual({ status: 0, stdout: promisedOutput(EXAMPLE), stderr: "" });
});

test("the README's links resolve", () => {
  expect(brokenLinks(join(ROOT, EXAMPLE, "README.md"))).toEqual([]);
});
