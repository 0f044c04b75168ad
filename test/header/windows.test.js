// A compiler that is a batch file. These run our code as if on Windows, with a stand-in for
// cmd.exe that records its command line. They cannot show how cmd.exe then reads that line.

import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { ROOT, scratchDirectory } from "../support/scratch.js";

/** Like cmd.exe, it ends with status 1 for a program that is not there. */
const CMD = `#!/bin/sh
echo "$@" >> calls
case "$*" in *.bat*|*.cmd*) ;; *) exit 1 ;; esac`;

/** Runs `code` with `module` imported. Returns what it prints, and cmd.exe's last arguments. */
function onWindows(module, code, env) {
  const batchFiles = ["emcc", "emcc.bat", "open.cmd"].map((name) => [`my sdk/${name}`, ""]);
  const cwd = scratchDirectory({ "cmd.exe": CMD, calls: "", ...Object.fromEntries(batchFiles) });
  chmodSync(join(cwd, "cmd.exe"), 0o700);
  const script = `Object.defineProperty(process, "platform", { value: "win32" });
    const module = await import("${pathToFileURL(join(ROOT, "dist", module))}");
    ${code}`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd,
    encoding: "utf8",
    env: { PATH: join(cwd, "my sdk"), PATHEXT: ".bat;.cmd", comspec: join(cwd, "cmd.exe"), ...env },
  });
  const calls = readFileSync(join(cwd, "calls"), "utf8").replaceAll(cwd, "").trim().split("\n");
  return { output: stdout + stderr, call: calls.at(-1).replace(/^.*? \/c /, "") };
}

function compile(compiler, args) {
  const run = `new module.Toolchain(${JSON.stringify(compiler)}).run(${JSON.stringify(args)})`;
  const shown = `({ code, message }) => console.log(code, message)`;
  return onWindows("header/toolchain.js", `await ${run}.catch(${shown});`);
}

describe.skipIf(process.platform === "win32")("as if on Windows", () => {
  test.each(["emcc", "emcc.bat", undefined])("%s runs emcc.bat, with quoted arguments", (cc) => {
    expect(compile(cc, ["-Imy headers", "-DMASK=1&2", '-DNAME="a"'])).toEqual({
      output: "",
      call: '""/my sdk/emcc.bat" "-Imy headers" "-DMASK=1&2" "-DNAME=""a""""',
    });
  });

  test("a macro's percent signs name no variable", () => {
    const { call } = compile("emcc", ["-DREST=%PATH%"]);
    expect(call).toContain("-DREST=");
    expect(call).not.toContain("=%PATH%");
  });

  test("a line break, which a batch file cannot be given, is refused", () => {
    expect(compile("emcc", ["-DA=1\n2"])).toEqual({
      output: expect.stringMatching(/^COMPILER_FAILED emcc cannot compile it: .*line breaks/),
      call: "",
    });
  });

  test("a compiler that is not there is said to be missing", () => {
    expect(compile("clang", []).output).toMatch(/^NO_COMPILER .*clang was not found/);
  });

  test("BROWSER may be a batch file", () => {
    const code = `module.openInBrowser("http://localhost:1/", false);
      const { statSync } = await import("node:fs");
      const end = Date.now() + 5000;
      while (!statSync("calls").size && Date.now() < end) await new Promise(setImmediate);`;
    const { call } = onWindows("cli/inspect/browser.js", code, { BROWSER: "open" });
    expect(call).toBe('""/my sdk/open.cmd" "http://localhost:1/""');
  });
});
