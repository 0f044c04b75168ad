// The examples of the manual's page about browsers, which only a browser can run.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { blocksOf } from "../docs/markdown.js";
import { ROOT } from "../support/scratch.js";

const blocks = blocksOf(readFileSync(join(ROOT, "docs/check-browser.md"), "utf8"));

/** By file name. */
export const EXAMPLES = Object.fromEntries(
  blocks.filter(({ file }) => file).map(({ file, code }) => [file, code]),
);
export const SHOWN_CONSOLE = blocks.find(({ language }) => language === "text").code.split("\n");

export const pageWith = (...scripts) =>
  `<!doctype html>${scripts.map((src) => `<script type="module" src="${src}"></script>`).join("")}`;
