// How the commands and `linmem/register` write: modes, descriptors, signals, full disks and pipes.
// Every stream here is a scratch file or a pipe of the test's own.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { loadSnapshot } from "linmem/snapshot";
import { describe, expect, test } from "vitest";
import { project } from "../register/run.js";
import { BRIEF_RUN } from "../support/processes.js";
import { ROOT } from "../support/scratch.js";
import { smallHeap } from "../support/small-heap.js";
import { fullDisk, signalWhileCompressing, signalWhileWriting } from "./mishaps.js";

const MAIN = join(ROOT, "dist/cli/main.js");
const FILES = {
  "heap.wasm": smallHeap(),
  "types.wasm": readFileSync(join(ROOT, "test/binary/recorded/exports-v1.wasm")),
  "app.js": `import { readFileSync } from "node:fs";
    import { Worker, isMainThread } from "node:worker_threads";
    (await WebAssembly.instantiate(readFileSync("heap.wasm"))).instance.exports.leak();
    if (isMainThread && process.argv[2]) new Worker(new URL(import.meta.url));`,
  "r.json": "old",
  "s.linmem": "old",
  log: "earlier\n",
};
const FACES = {
  command: (flags) => `$NODE "$MAIN" check heap.wasm --invoke leak ${flags}`,
  register: (flags) => `env LINMEM_CHECK="${flags}" $NODE --import linmem/register app.js`,
};

/** A project with `FILES`, and a shell in it. `mishap` is preloaded into each `$NODE`. */
function setUp(mishap = "", files = {}) {
  const cwd = project({ ...FILES, ...files, "mishap.cjs": mishap });
  const NODE = `${process.execPath} ${BRIEF_RUN.join(" ")} --require ./mishap.cjs`;
  const env = { ...process.env, NO_COLOR: "1", MAIN, NODE };
  const before = readdirSync(cwd);
  return {
    cwd,
    sh: (line) => spawnSync("sh", ["-c", line], { cwd, env, encoding: "utf8", timeout: 60_000 }),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
    added: () => readdirSync(cwd).filter((name) => !before.includes(name)),
  };
}

const kindsIn = (report) => JSON.parse(report).findings.map(({ kind }) => kind);

describe.runIf(process.platform === "linux")("on Linux", () => {
  describe.each(Object.entries(FACES))("the %s", (_, face) => {
    test("keeps modes, and finishes its files whatever signal comes as it writes them", async () => {
      const signals = ["SIGINT", "SIGHUP"].map((name) => `process.kill(process.pid, "${name}");`);
      const { cwd, sh, read, added } = setUp(signalWhileWriting("SIGTERM", signals.join("")));
      chmodSync(join(cwd, "r.json"), 0o600);
      chmodSync(join(cwd, "s.linmem"), 0o666);
      expect(sh(face("--output r.json --snapshot s.linmem")).status).toBe(1);
      const modeOf = (name) => statSync(join(cwd, name)).mode & 0o777;
      expect(["r.json", "s.linmem"].map(modeOf)).toEqual([0o600, 0o666]);
      expect([kindsIn(read("r.json")), added()]).toEqual([["leak"], []]);
      expect((await loadSnapshot(join(cwd, "s.linmem"))).findings).toHaveLength(1);
    });

    test("keeps the finished report and the old snapshot at Ctrl-C", () => {
      const { sh, read, added } = setUp(signalWhileCompressing("SIGINT"));
      expect(sh(`exec ${face("--output r.json --snapshot s.linmem")}`).signal).toBe("SIGINT");
      expect([kindsIn(read("r.json")), read("s.linmem"), added()]).toEqual([["leak"], "old", []]);
    });

    test("says in one line that the disk is full, and still writes the rest", async () => {
      const { cwd, sh, read, added } = setUp(fullDisk(/^\{/));
      const { status, stderr } = sh(face("--output r.json --snapshot s.linmem"));
      expect(stderr).toMatch(/\nlinmem: cannot write \S+r.json: no space left on device\n$/);
      expect([status, read("r.json"), added()]).toEqual([2, "old", []]);
      expect((await loadSnapshot(join(cwd, "s.linmem"))).findings).toHaveLength(1);
    });
  });

  test.each([
    ["a link to standard output", "--output fd1 >> log"],
    ["a link to another descriptor", "--output fd7 7>> log"],
    ["the log's own name", "--output log >> log"],
  ])("a report is appended to a log through %s", (_, flags) => {
    const { cwd, sh, read } = setUp();
    for (const number of [1, 7]) symlinkSync(`/proc/self/fd/${number}`, join(cwd, `fd${number}`));
    sh(`${FACES.command(flags)}; echo later >> log`);
    expect(kindsIn(/^earlier\n(.*)later\n$/s.exec(read("log"))[1])).toEqual(["leak"]);
  });

  test("threads share a descriptor, and make no file beside its name", () => {
    const { cwd, sh, read, added } = setUp();
    symlinkSync("/proc/self/fd/1", join(cwd, "out"));
    sh(`${FACES.register("--output out")} threads >> log`);
    expect([read("log").match(/^earlier|"findings"/gm).length, added()]).toEqual([3, ["out"]]);
  });

  test.each([
    [FACES.command("--json --snapshot new > new"), "--snapshot new: it is where the report is"],
    [FACES.command("--output r.json < r.json"), "it is the program's standard input"],
    [FACES.command("--output fd7 7< log"), "--output fd7: it is not open for writing"],
    [FACES.register("--output app.js"), "LINMEM_CHECK: --output app.js: it is the program's"],
    ['$NODE "$MAIN" bindings types.wasm --out types.wasm', "what the bindings are made from"],
  ])("%s is refused in one line", (line, message) => {
    const { cwd, sh } = setUp();
    symlinkSync("/proc/self/fd/7", join(cwd, "fd7"));
    const { status, stderr } = sh(line);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^linmem: .*\n$/)]);
    expect(stderr).toContain(message);
  });

  test("a second run replaces each output of the first, whatever its name", () => {
    const { sh, added } = setUp();
    const run = FACES.command("--output a --pprof b --snapshot c");
    expect([sh(`${run}; ${run}`).status, added()]).toEqual([1, ["a", "b", "c"]]);
  });

  test("bindings replace earlier ones, and keep their mode", () => {
    const { cwd, sh } = setUp();
    const write = '$NODE "$MAIN" bindings types.wasm --out lib.ts';
    expect(sh(`${write} && chmod 640 lib.ts && ${write}`).status).toBe(0);
    expect(statSync(join(cwd, "lib.ts")).mode & 0o777).toBe(0o640);
  });

  test("what cannot be written is refused before the run", () => {
    // Root may write anywhere, so the child gives that up once it has loaded what it needs.
    const script = `import { checkOutput } from "${join(ROOT, "dist/shell/files.js")}";
      if (process.getuid() === 0) process.setuid(65534);
      for (const path of ["shut/new.json", "r.json"])
        try { checkOutput("--output", path, "report"); } catch (error) { console.log(error.message); }`;
    const { sh } = setUp("", { "try.js": script });
    expect(sh("chmod 777 . && chmod 444 r.json && mkdir -m 555 shut && $NODE try.js").stdout).toBe(
      "--output shut/new.json: permission denied\n--output r.json: permission denied\n",
    );
  });

  test("saveSnapshot ends at Ctrl-C with the old file, and no other", () => {
    const script = `import { loadSnapshot, saveSnapshot } from "linmem/snapshot";
      saveSnapshot("s.linmem", await loadSnapshot("${join(ROOT, "test/snapshot/version-2.linmem")}"));`;
    const { sh, read, added } = setUp(signalWhileWriting("SIGINT", "for (;;);"), {
      "save.js": script,
    });
    expect([sh("exec $NODE save.js").signal, read("s.linmem"), added()]).toEqual([
      "SIGINT",
      "old",
      [],
    ]);
  });

  test("standard output that fills up part way is an error of one line", () => {
    const { status, stderr } = setUp().sh(
      'ulimit -f 1; $NODE "$MAIN" bindings types.wasm > lib.ts',
    );
    expect([status, stderr]).toEqual([2, "linmem: cannot write the output: file too large\n"]);
  });

  test("a full standard error does not disturb the program, or cost the report", () => {
    const { sh, read } = setUp(fullDisk(/^linmem|^leak/));
    expect(sh(FACES.register("--output r.json")).status).toBe(1);
    expect(kindsIn(read("r.json"))).toEqual(["leak"]);
  });

  test("a named pipe whose reader leaves is no error", () => {
    const { sh } = setUp(`const fs = require("node:fs"), { openSync } = fs;
      fs.openSync = (path, ...rest) => {
        if (!/pipe$/.test(path)) return openSync(path, ...rest);
        const reader = openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
        try { return openSync(path, ...rest); } finally { fs.closeSync(reader); }
      };`);
    const { status, stderr } = sh(`mkfifo pipe; ${FACES.command("--no-leaks --snapshot pipe")}`);
    expect([status, stderr]).toEqual([0, expect.not.stringContaining("pipe")]);
  });
});

describe("with no reader", () => {
  /** `_start` writes so many times, traps if a write fails, and then overflows. */
  const writer = (times) =>
    smallHeap({
      imports: `(import "wasi_snapshot_preview1" "fd_write"
        (func $write (param i32 i32 i32 i32) (result i32)))`,
      more: `(data (i32.const 2048) "\\00\\08\\00\\00\\03\\00\\00\\00")
        (func (export "_start") (local $done i32)
          (loop $again
            (if (call $write (i32.const 1) (i32.const 2048) (i32.const 1) (i32.const 2056))
              (then unreachable))
            (if (i32.ne (i32.load (i32.const 2056)) (i32.const 3)) (then unreachable))
            (br_if $again (i32.ne (i32.const ${times})
              (local.tee $done (i32.add (local.get $done) (i32.const 1))))))
          (call $overflow))`,
    });
  const { cwd } = setUp("", { "short.wasm": writer(3), "endless.wasm": writer(0) });

  async function unread(line, closed) {
    const child = spawn(process.execPath, [MAIN, ...line.split(" ")], { cwd });
    for (const name of closed) child[name].destroy();
    const said = closed.includes("stderr") ? "" : text(child.stderr);
    const [[status], stderr] = await Promise.all([once(child, "close"), said]);
    return { status, stderr };
  }

  test("a command ends with its own status", async () => {
    expect((await unread("bindings types.wasm", ["stdout", "stderr"])).status).toBe(0);
    expect((await unread("layout absent.wasm", ["stdout", "stderr"])).status).toBe(2);
  });

  test("a program is checked to its end, and an endless one is stopped", async () => {
    const short = await unread("check short.wasm", ["stdout"]);
    expect(short.stderr).toContain("heap-overflow: write");
    expect(short.stderr).not.toContain("trap");
    expect(await unread("check endless.wasm", ["stdout"])).toEqual({
      status: 0,
      stderr: expect.stringContaining("nothing read its output"),
    });
  });
});
