// Real libraries through generated bindings: type-checked, run, and watched by the checker.

import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  CALLBACK_FLAGS,
  project,
  transpile,
  typeErrors,
  writeBindings,
} from "../bindings/project.js";
import { EMSCRIPTENS, emcc } from "../support/emcc.js";
import { outputOf } from "../support/processes.js";
import { ROOT } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { RUNTIME_METHODS } from "./glue.js";
import { NODES, RUNTIMES, installed } from "./installed.js";
import { outline, runChecked } from "./run-checked.js";

const fixture = (path) => readFileSync(join(ROOT, "test", path), "utf8");

function programIn(cwd, name) {
  symlinkSync(join(ROOT, "node_modules/@types"), join(cwd, "node_modules/@types"), "junction");
  writeFileSync(join(cwd, `${name}.ts`), fixture(`outside/libraries/${name}.ts`));
  expect(typeErrors(cwd, [`${name}.ts`], { types: ["node"] })).toEqual([]);
  transpile(cwd, name);
  return join(cwd, `${name}.js`);
}

/** With "forget" the program leaks, which shows that the checker was watching. */
async function expectClean(script, args, lines, runtimes = Object.values(RUNTIMES)) {
  const stdout = `${lines.join("\n")}\n`;
  for (const runtime of [[process.execPath], ...runtimes])
    expect(await outputOf([...runtime, script, ...args])).toBe(stdout);
  for (const node of Object.values(NODES)) {
    const checked = await runChecked(node, script, ...args);
    expect(outline(checked.report.findings)).toEqual([]);
    expect(checked).toMatchObject({ status: 0, stdout });
  }
  const { report } = await runChecked(process.execPath, script, ...args, "forget");
  expect(report.findings.map(({ kind }) => kind)).toContain("leak");
}

describe.skipIf(!tool("headers"))("with Debian's headers", () => {
  test("sqlite3.h drives the release build of sql.js", async () => {
    const cwd = project();
    writeBindings(cwd, ["/usr/include/sqlite3.h"], "sqlite3");
    await expectClean(
      programIn(cwd, "sqlite"),
      [installed("sql.js/dist/sql-wasm.js")],
      [
        "true",
        '["żółć","2"]',
        '[null,"4"]',
        "[0,null]",
        '[1,"no such table: none"]',
        "CAFE",
        "cannot call sqlite3_sleep: the module does not export sqlite3_sleep: add _sqlite3_sleep to emcc's -sEXPORTED_FUNCTIONS",
      ],
    );
  });

  test("zlib.h gives bindings that type-check", () => {
    const cwd = project();
    expect(writeBindings(cwd, ["/usr/include/zlib.h"])).toContain(
      "deflate(strm: linmem.Pointer<typeof z_stream>, flush: number): number;",
    );
    expect(typeErrors(cwd, ["lib.ts"])).toEqual([]);
  });
});

describe.each(["clang", "clang22"])("with %s", (name) => {
  test.skipIf(!tool("stb") || !tool(name))("stb encodes a PNG and decodes it", async () => {
    const headers = ["stb_image.h", "stb_image_write.h"].map((file) => `/usr/include/stb/${file}`);
    const source = ["#define STB_IMAGE_IMPLEMENTATION", "#define STB_IMAGE_WRITE_IMPLEMENTATION"];
    const cwd = project({
      "stb.c": [...source, ...headers.map((path) => `#include "${path}"`)].join("\n"),
    });
    const linking = ["-mexec-model=reactor", "-Wl,--export-dynamic,--export=malloc,--export=free"];
    const flags = ["-O2", "-fvisibility=default", ...linking, ...CALLBACK_FLAGS];
    await outputOf([tool(name), "--target=wasm32-wasi", ...flags, "stb.c", "-o", "stb.wasm"], {
      cwd,
    });
    writeBindings(cwd, headers, "stb-bindings", { LINMEM_CLANG: tool(name) });
    const lines = ["PNG 64 48 3", "true", "0 unknown image type"];
    // The WASI of other runtimes is not Node's.
    await expectClean(programIn(cwd, "stb"), [], lines, []);
  });
});

test.for(EMSCRIPTENS)(
  "a header works through the minified Module of %s -O3",
  async (name, { skip }) => {
    skip(!tool(name) || !tool("clang"));
    const cwd = project({
      "package.json": "{}",
      "shapes.h": fixture("bindings/shapes.h"),
      "shapes.c": fixture("bindings/shapes.c"),
      "run.mjs": `
        import { readFileSync } from "node:fs";
        import start from "./main.js";
        import { connect } from "./lib.mjs";
        const module = await start({ wasmBinary: readFileSync("main.wasm") });
        const { functions, variables } = connect(module);
        const [values, ys] = [new Float32Array(3), []];
        functions.ramp(values, 3);
        for (let round = 0; round < 10000; round++)
          try { functions.each_point(1, () => { throw new Error(); }, null); } catch {}
        functions.each_point(3, (point) => (ys.push(point.y), 0), null);
        console.log(values.join(), ys.join(), functions.big().d, variables.counter.get());
        try { functions.divide(1, 1, [0]); } catch (error) { console.log(error.code); }`,
    });
    await emcc(
      cwd,
      "shapes.c",
      [
        "-O3",
        "-sEXPORTED_FUNCTIONS=_malloc,_free,_ramp,_each_point,_big,_counter",
        "-sALLOW_TABLE_GROWTH",
        `-sEXPORTED_RUNTIME_METHODS=${RUNTIME_METHODS[name]}`,
      ],
      name,
    );
    writeBindings(cwd, ["shapes.h"]);
    writeFileSync(join(cwd, "lib.mjs"), readFileSync(join(cwd, "lib.js")));
    expect(await outputOf([process.execPath, "run.mjs"], { cwd })).toBe(
      "0,0.5,1 0,2,4 4n 7\nNOT_EXPORTED\n",
    );
  },
);
