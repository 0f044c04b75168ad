// The little that the tests need to know about a page: its fenced blocks and its links.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ROOT } from "../support/scratch.js";

const FENCE = /^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm;

/** The pages of the manual, relative to the checkout. */
export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** These start from an empty folder and install packages, so `test/outside/` runs them. */
export const WALK_THROUGHS = PAGES.filter((page) => page.startsWith("docs/start-"));

/** Each fenced block, as `{ language, assembly, file, code, line }`. */
export function blocksOf(text) {
  return [...text.matchAll(FENCE)].map(({ 1: indent, 3: info, 4: code, index }) => {
    const [language, ...words] = info.trim().split(/\s+/);
    return {
      language,
      assembly: words[0] === "assembly",
      file: words.find((word) => word.includes(".")),
      code: code.replace(new RegExp(`^${indent}`, "gm"), ""),
      line: text.slice(0, index).split("\n").length,
    };
  });
}

/** The relative links of a page that lead to no file, or to no heading in it. */
export function brokenLinks(path) {
  const targets = [
    ...proseOf(path)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\(([^)\s]+)[^)]*\)/g),
  ].map((match) => match[1]);
  return targets.filter((target) => {
    if (/^[a-z]+:/.test(target)) return false;
    const [name, anchor] = target.split("#");
    const file = name ? resolve(dirname(path), name) : path;
    if (!existsSync(file)) return true;
    return Boolean(anchor) && file.endsWith(".md") && !anchorsOf(file).includes(anchor);
  });
}

function proseOf(path) {
  return readFileSync(path, "utf8").replace(FENCE, "");
}

function anchorsOf(path) {
  return [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}
