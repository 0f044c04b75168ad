import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { bindings, importBindings, project, typeErrors, writeBindings } from "./project.js";

const HEADER = `
  #define LIMIT 4
  typedef struct { int w; } Image;
  typedef struct { int n; } Sound;
  typedef void (*Progress)(int percent);
  int img_load(Image *image, Progress progress);
  int img_save(const Image *image);
  int snd_play(Sound sound);
  double _Complex mix(double _Complex a);`;

describe.skipIf(!tool("clang"))("with clang", () => {
  test("--check passes what any folder wrote, with any line ends, and fails what is stale", () => {
    const [cwd, other] = [project({ "lib.h": HEADER }), project({ "in/lib.h": HEADER })];
    const { stdout, stderr } = bindings(other, [join(other, "in/lib.h")]);
    expect(stderr).toBe(
      "Bound 3 functions, 3 types, 1 constant, for wasm32-wasi. 1 not bound: the end of the file says why.\n",
    );
    expect(stdout).toMatch(/\/\/ - mix: cannot tell how C passes .*complex/);
    expect(bindings(cwd, ["lib.h", "--check", "lib.ts"])).toMatchObject({
      status: 1,
      stdout: "lib.ts is missing: write it again with --out lib.ts\n",
    });
    writeFileSync(join(cwd, "lib.ts"), stdout.replaceAll("\n", "\r\n"));
    expect(bindings(cwd, ["lib.h", "--check", "lib.ts"]).status).toBe(0);

    writeFileSync(join(cwd, "lib.h"), HEADER.replace("LIMIT 4", "LIMIT 5"));
    const stale = bindings(cwd, ["lib.h", "--out", "lib.ts", "--check"]);
    expect(stale.status).toBe(1);
    expect(stale.stdout).toMatch(/lib.ts is stale.*\n.*LIMIT = 4;\n.*LIMIT = 5;\n/);
    expect(readFileSync(join(cwd, "lib.ts"), "utf8")).toContain("LIMIT = 4");
  });

  test("a filter keeps the types that what it keeps needs", async () => {
    const cwd = project({ "lib.h": HEADER });
    const text = writeBindings(cwd, ["lib.h", "--only", "img_*,LIMIT", "--exclude", "i*_s*ve,*x*"]);
    expect(Object.keys(await importBindings(cwd)).sort()).toEqual([
      "Image",
      "LIMIT",
      "Progress",
      "connect",
    ]);
    expect(text.match(/^ {2}\w+(?=: \(\) =>)/gm)).toEqual(["  img_load"]);
    expect(bindings(cwd, ["lib.h", "--only", "imgload"])).toMatchObject({
      status: 2,
      stderr: "linmem: lib.h: nothing that it declares is called imgload\n",
    });
  });

  test("text from the header stays text, and its names displace nothing", async () => {
    const header = String.raw`
      // */ globalThis.escaped = true; /*
      #define TEXT "\"; globalThis.escaped = true; \n${"`${1}`"} \u2028 */"
      /** @ts-expect-error */
      #define pointer 1
      // @ts-nocheck ${"\u2028"} globalThis.escaped = true;
      enum { callback = 2, NaN, Functions, linmem };
      typedef struct string string;
      typedef struct { int x; } Value, library;
      struct stat { int size; };
      int stat(struct stat *this, int function, int, string *arg3, Value in);
      int new(void), connect(void), __proto__(void), constructor(void), then(void);
      extern int toString;`;
    const cwd = project({ "odd.h": header });
    const text = writeBindings(cwd, ["odd.h"]);
    const lib = await importBindings(cwd);
    expect(globalThis.escaped).toBeUndefined();
    expect(lib.TEXT).toBe('"; globalThis.escaped = true; \n`${1}` \u2028 */');
    expect(lib).toMatchObject({ pointer_: 1, callback_: 2, NaN_: 3 });
    expect(text).not.toMatch(/@ts-/);
    expect(typeErrors(cwd, ["lib.ts"])).toEqual([]);
    const { functions } = lib.connect(new WebAssembly.Memory({ initial: 1 }));
    for (const name of ["new", "connect", "__proto__", "constructor"])
      expect(() => functions[name]()).toThrow(`does not export ${name}`);
  });

  test("a file that it did not write is not replaced", () => {
    const cwd = project({ "lib.h": HEADER, "main.ts": "// mine" });
    expect(bindings(cwd, ["lib.h", "-o", "main.ts"]).stderr).toContain(
      "--out main.ts: it was not written by linmem bindings",
    );
    expect(readFileSync(join(cwd, "main.ts"), "utf8")).toBe("// mine");
  });
});

test.each([
  [[], "takes headers or a module"],
  [["a.h", "--check"], "--check needs the file to compare with"],
  [["a.h", "a.ts"], "the output goes after --out"],
  [["a.wasm", "a.h"], "give headers or one module"],
  [["none.h"], "none.h: no such file"],
  [["a.wasm"], "no debug information"],
])("bindings %j is refused", (args, message) => {
  const cwd = project({ "a.h": "", "a.wasm": Buffer.from("\0asm\x01\0\0\0") });
  expect(bindings(cwd, args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
