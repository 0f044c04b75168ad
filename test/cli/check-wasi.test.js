import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { linmem } from "../support/cli.js";
import { runCompilerSync } from "../support/compiler.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

describe.skipIf(!tool("clang"))("a WASI command", () => {
  const source = readFileSync(new URL("check-wasi.c", import.meta.url));
  const cwd = scratchDirectory({ "main.c": source, "data/note.txt": "a note" });
  const check = (line, options) =>
    linmem(["check", "main.wasm", ...line.split(" ")], { cwd, ...options });

  beforeAll(() => {
    runCompilerSync("clang", ["--target=wasm32-wasi", "-g", "main.c", "-o", "main.wasm"], { cwd });
  });

  test("gets its arguments, even those that look like ours", () => {
    const { status, stdout, stderr } = check("-- echo --help -- é");
    expect([status, stdout]).toEqual([0, "--help\n--\né\n"]);
    expect(stderr).toMatch(/\na complaint\nlinmem: no findings\n {2}live /);
  });

  test("passes more bytes through its streams than a pipe holds", () => {
    const input = Buffer.from(Array.from({ length: 1 << 20 }, (_, index) => index % 251));
    expect(check("-- copy", { input, encoding: "buffer" }).stdout.equals(input)).toBe(true);
  });

  test("writes to standard error under --json", () => {
    const { stdout, stderr } = check("--json -- echo hello");
    expect(JSON.parse(stdout)).toMatchObject({ findings: [], heapChecked: true, exitCode: 0 });
    expect(stderr).toContain("hello\n");
  });

  test("sees only the variables that are granted", () => {
    const env = { COLOUR: "red" };
    const seen = (flags) => check(`${flags}-- env COLOUR`, { env }).stdout;
    expect(["", "--env COLOUR ", "--env COLOUR=a=b "].map(seen)).toEqual([
      "unset\n",
      "red\n",
      "a=b\n",
    ]);
  });

  test("sees only the directories that are granted", () => {
    expect(check("-- read data/note.txt").status).toBe(9);
    expect(check("--dir data -- read main.c").status).toBe(9);
    expect(check("--dir data -- read data/../main.c").status).toBe(9);
    expect(check("--dir data -- read data/note.txt").stdout).toBe("a note");
    expect(check("--dir data::/in -- read /in/note.txt").stdout).toBe("a note");
  });

  test("keeps its own status, unless there is a finding", () => {
    expect(check("-- exit").status).toBe(7);
    const { status, stderr } = check("-- fault");
    expect(status).toBe(1);
    expect(stderr).toMatch(/heap-overflow: .*\n {4}at overflow \(main.c:9:/);
  });

  test("cannot lose the report by closing or replacing its streams", () => {
    const { stdout, stderr } = check("--dir . -- close");
    expect([stdout, readFileSync(join(cwd, "log.txt"), "utf8")]).toEqual(["", "to the log\n"]);
    expect(stderr).toContain("linmem: 1 finding");
  });

  test.each(["spin", "wait"])("reports its findings on Ctrl-C during a %s", async (verb) => {
    const args = [join(ROOT, "dist/cli/main.js"), "check", "main.wasm", "--json", "--", verb];
    const child = spawn(process.execPath, args, { cwd, env: { ...process.env, NO_COLOR: "1" } });
    onTestFinished(() => child.kill("SIGKILL"));
    let stderr = "";
    child.stderr.on("data", (chunk) => {
      stderr += chunk;
      if (stderr.includes("heap-overflow:") && !child.killed) child.kill("SIGINT");
    });
    const [stdout, [, signal]] = await Promise.all([text(child.stdout), once(child, "close")]);
    expect(signal).toBe("SIGINT");
    expect(JSON.parse(stdout).findings).toMatchObject([{ kind: "heap-overflow" }]);
    expect(stderr).toMatch(/linmem: 1 finding\n[^]*not checked +leak.*SIGINT/);
  });
});
