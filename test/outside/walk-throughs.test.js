// Follows each walk-through as its reader would: in an empty folder beside the tarball, saving each
// named block, and typing each command into a shell.

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { WALK_THROUGHS, blocksOf } from "../docs/markdown.js";
import { isShown } from "../docs/run-examples.js";
import { pack, shell, userEnvironment } from "../support/packed.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

function follow(text) {
  const parent = scratchDirectory();
  const cwd = join(parent, "project");
  pack(parent);
  mkdirSync(cwd);
  let status;
  for (const { language, file, code } of blocksOf(text)) {
    if (file) {
      mkdirSync(dirname(join(cwd, file)), { recursive: true });
      writeFileSync(join(cwd, file), code);
    } else if (language === "sh") shell(`set -e\n${code}`, cwd);
    else if (language === "console") status = runShown(code, cwd);
  }
  expect(status, "the last command").toBe(0);
}

function runShown(code, cwd) {
  const [command, ...lines] = code.slice("$ ".length).split("\n");
  const options = { cwd, shell: true, encoding: "utf8", env: userEnvironment() };
  const { status, stdout } = spawnSync(`{ ${command}; } 2>&1`, options);
  expect(isShown(stdout, lines), `${command} printed:\n${stdout}`).toBe(true);
  return status;
}

for (const page of WALK_THROUGHS) {
  const text = readFileSync(join(ROOT, page), "utf8");
  test.skipIf(text.includes("clang") && !tool("clang"))(`${page} ends in a passing test`, () =>
    follow(text),
  );
}

test.each([
  ["sh", "false\ntrue", "false"],
  ["console", "$ echo one\ntwo", "printed"],
  ["console", "$ false", "the last command"],
])("a walk-through with a wrong %s block fails", (language, code, message) => {
  expect(() => follow(`\`\`\`${language}\n${code}\n\`\`\``)).toThrow(message);
});
