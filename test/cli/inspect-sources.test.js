import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { serve } from "../../dist/cli/inspect/server.js";
import { scratchDirectory } from "../support/scratch.js";

const NOT_ALLOWED = /is not among the files that --source allows/;

/** `ask` gives the lines as one text, or else the problem. */
async function allowing(directory, paths = ["."]) {
  const sources = paths.map((path) => join(directory, path));
  const { server, url } = await serve(0, undefined, sources);
  onTestFinished(() => server.close().closeAllConnections());
  const ask = async (file, line = 1) => {
    const response = await fetch(`${url}source?${new URLSearchParams({ file, line })}`);
    const { excerpt, problem } = await response.json();
    return excerpt?.lines.join("\n") ?? problem;
  };
  return { url, ask };
}

/** Each file holds its own path. */
const treeOf = (...paths) =>
  scratchDirectory(Object.fromEntries(paths.map((path) => [path, path])));

describe("which file a frame means", () => {
  const directory = treeOf(
    ...["main.c", "tests/main.c", "src/list.c", "a/io/util.c", "b/io/util.c", "src/lib.rs"],
    ...["my café.c", "app.js", "app.ts", "assembly/index.ts", "node_modules/dep/only.js"],
  );

  test.each([
    ["main.c", "main.c"],
    ["./tests/./main.c", "tests/main.c"],
    ["list.c", "src/list.c"],
    ["../../src/list.c", "src/list.c"],
    ["/ci/build/tests/main.c", "tests/main.c"],
    ["/ci/build/main.c", "main.c"],
    ["/ci/b/io/util.c", "b/io/util.c"],
    ["C:\\Users\\me\\shop\\src\\list.c", "src/list.c"],
    ["file:///C:/shop/my%20caf%C3%A9.c", "my café.c"],
    ["/Users/me/my cafe\u0301.c", "my café.c"],
    ["http://localhost:5173/app.js?t=1", "app.js"],
  ])("%s is %s", async (file, expected) => {
    expect(await (await allowing(directory)).ask(file)).toBe(expected);
  });

  test("a path or a URL of this machine is that file", async () => {
    const { ask } = await allowing(directory);
    const path = join(directory, "a/io/util.c");
    for (const file of [path, pathToFileURL(path)]) expect(await ask(file)).toBe("a/io/util.c");
  });

  test.each([
    "/ci/vendor/list.c",
    "/home/me/.cargo/registry/src/index/serde-1.0.0/src/lib.rs",
    "/rustc/90b35a6/library/core/src/lib.rs",
    "~lib/other/assembly/index.ts",
    "/ci/node_modules/dep/app.js",
    "/ci/node_modules/dep/only.js",
    "http://localhost:5173/app.ts",
    "file:///%zz/main.c",
  ])("%s is none of them", async (file) => {
    expect(await (await allowing(directory)).ask(file)).toMatch(NOT_ALLOWED);
  });

  test("a tie shows neither file, and one file allowed twice is no tie", async () => {
    const [all, twice] = [await allowing(directory), await allowing(directory, ["a", "a/io"])];
    expect(await all.ask("/ci/io/util.c")).toMatch(/util.c could be any of 2 files/);
    expect(await twice.ask("/ci/io/util.c")).toBe("a/io/util.c");
  });

  test("a file beside the allowed directory is not taken for its namesake inside", async () => {
    const { ask } = await allowing(directory, ["src"]);
    expect(await ask("/ci/renamed/list.c")).toBe("src/list.c");
    for (const file of ["tests/list.c", "a/io/list.c", join(directory, "tests/list.c")])
      expect(await ask(file)).toMatch(NOT_ALLOWED);
  });

  test("a package is served if it is allowed by name", async () => {
    const { ask } = await allowing(directory, ["node_modules/dep"]);
    expect(await ask("/ci/node_modules/dep/only.js")).toBe("node_modules/dep/only.js");
  });

  test("a reload finds a new file", async () => {
    const empty = treeOf();
    const { url, ask } = await allowing(empty);
    expect(await ask("new.c")).toMatch(NOT_ALLOWED);
    writeFileSync(join(empty, "new.c"), "new");
    await fetch(url);
    expect(await ask("new.c")).toBe("new");
  });
});

describe("what is served", () => {
  test.each([[[]], [["src"]], [["src/a.c"]]])("nothing outside %j", async (paths) => {
    const directory = treeOf("src/a.c", "key.c");
    const { ask } = await allowing(directory, paths);
    for (const file of ["key.c", "../key.c", `${directory}/src/../key.c`, `${directory}/key.c`])
      expect(await ask(file)).toMatch(NOT_ALLOWED);
  });

  describe.skipIf(process.platform === "win32")("of links and pipes", () => {
    test("a link is followed only if it stays inside", async () => {
      const directory = treeOf("src/a.c", "src/b.c", "src-private/key.c");
      const link = (target, path) => symlinkSync(join(directory, target), join(directory, path));
      link("src", "allowed");
      link("src/a.c", "src/in.c");
      link("src-private/key.c", "src/out.c");
      link("src-private", "src/folder");
      link("src", "src/loop");
      const { ask } = await allowing(directory, ["allowed"]);
      expect(await ask("in.c")).toBe("src/a.c");
      expect(await ask("out.c")).toMatch(/leads out/);
      expect(await ask("folder/key.c")).toMatch(NOT_ALLOWED);
      rmSync(join(directory, "src/b.c"));
      expect(await ask("b.c")).toBe("b.c cannot be read.");
      link("src-private/key.c", "src/b.c");
      expect(await ask("b.c")).toMatch(/leads out/);
    });

    test("a pipe is refused", async () => {
      const directory = treeOf();
      execFileSync("mkfifo", [join(directory, "pipe.c")]);
      expect(await (await allowing(directory)).ask("pipe.c")).toMatch(/not a regular file/);
      await expect(allowing(directory, ["pipe.c"])).rejects.toThrow("not a file or a directory");
    });
  });

  test("a huge file and a binary one are refused", async () => {
    const directory = scratchDirectory({ "huge.c": "", "a.o": "\0asm\x01\0\0\0" });
    truncateSync(join(directory, "huge.c"), 32 * 2 ** 20 + 1);
    const { ask } = await allowing(directory);
    expect(await ask("huge.c")).toBe("huge.c is larger than 32 MiB.");
    expect(await ask("a.o")).toBe("a.o is not text.");
  });

  test("a file that is shorter than the line has changed", async () => {
    const { ask } = await allowing(scratchDirectory({ "a.c": "1\n2\n3\n4\n5\n" }));
    expect(await ask("a.c", 5)).toBe("2\n3\n4\n5");
    expect(await ask("a.c", 6)).toBe("a.c has changed since the build: it has only 5 lines.");
  });

  test("a request needs a file and a line", async () => {
    const { url } = await allowing(treeOf("a.c"));
    for (const query of ["line=1", "file=a.c", "file=a.c&line=0", "file=a.c&line=1.5"])
      expect((await fetch(`${url}source?${query}`)).status).toBe(400);
  });

  const TEXT = "// café €\nint x;";
  const wide = (text) => Buffer.from(text, "utf16le");
  test.each([
    ["CRLF", `${TEXT}\n`.replaceAll("\n", "\r\n")],
    ["CR", TEXT.replace("\n", "\r")],
    ["UTF-8 with a byte-order mark", `\ufeff${TEXT}`],
    ["UTF-16LE", wide(`\ufeff${TEXT}`)],
    ["UTF-16BE", wide(`\ufeff${TEXT}`).swap16()],
    ["UTF-16LE with no mark", wide(TEXT)],
    ["UTF-16BE with no mark", wide(TEXT).swap16()],
    ["Windows's Latin-1", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
  ])("%s is read", async (_, contents) => {
    const { ask } = await allowing(scratchDirectory({ "a.c": contents }));
    expect(await ask("a.c")).toBe(TEXT);
  });
});
