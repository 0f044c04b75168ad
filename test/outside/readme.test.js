import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runExamples } from "../docs/run-examples.js";
import { installedProject } from "../support/packed.js";
import { ROOT } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { RUNTIMES } from "./installed.js";

const README = readFileSync(join(ROOT, "README.md"), "utf8");
const GLOBALS = {
  "Node 26": 'process.versions.node.startsWith("26.")',
  Bun: '"Bun" in globalThis',
  Deno: '"Deno" in globalThis',
};

let installed;
beforeAll(() => void (installed = installedProject()));

describe.each(Object.keys(RUNTIMES))("on %s, from the tarball", (name) => {
  const run = (text) => runExamples(text, "README.md", { installed, runtime: RUNTIMES[name] });

  test.skipIf(!tool("clang"))("the README's examples do what they say", () => run(README));

  test("an example really runs there, and a wrong one fails", async () => {
    await run(`\`\`\`js\n${GLOBALS[name]}; // => true\n\`\`\``);
    await expect(run(`\`\`\`js\n${GLOBALS[name]}; // => false\n\`\`\``)).rejects.toThrow(
      "README.md:1",
    );
  });
});
