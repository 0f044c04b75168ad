import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readDeclarations } from "../../dist/header/declarations.js";
import { CPP_SAMPLE, C_SAMPLE, declarationsOf, summary } from "../header/sample.js";
import { linmem } from "../support/cli.js";
import { EMSCRIPTENS } from "../support/emcc.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

const plain = ({ items }) => items.map((item) => [item.name, summary(item), item.doc]);

describe.each([
  ["clang22", "wasm32-wasi"],
  ...EMSCRIPTENS.map((name) => [name, "wasm32-emscripten"]),
])("%s", (name, target) => {
  test.skipIf(!tool("clang") || !tool(name)).each([
    ["C", C_SAMPLE],
    ["C++", CPP_SAMPLE],
  ])("reads the same from a %s header as clang does", async (_, text) => {
    const read = (compiler) => declarationsOf({ "sample.h": text }, { compiler: tool(compiler) });
    const other = await read(name);
    expect(other.target).toBe(target);
    expect(plain(other)).toEqual(plain(await read("clang")));
  });
});

test.skipIf(!tool("headers") || !tool("clang22"))(
  "clang 22 reads sqlite3.h as clang does",
  async () => {
    const read = (name) => readDeclarations(["/usr/include/sqlite3.h"], { compiler: tool(name) });
    const items = plain(await read("clang"));
    expect(items).toContainEqual(["SQLITE_ROW", 100, "sqlite3_step() has another row ready"]);
    expect(plain(await read("clang22"))).toEqual(items);
  },
);

test.for(EMSCRIPTENS)(
  "%s reads a header that needs setjmp.h and the C++ library",
  (name, { skip }) => {
    skip(!tool(name));
    const path = join(
      scratchDirectory({
        "a.h":
          "#include <setjmp.h>\n#include <vector>\nstruct A { std::vector<int> v; jmp_buf *b; };",
      }),
      "a.h",
    );
    const { target, types } = JSON.parse(
      linmem(["layout", path, "--json", "--cc", tool(name)]).stdout,
    );
    expect(target).toBe("wasm32-emscripten");
    expect(types).toMatchObject([{ name: "A", size: 16, align: 4 }]);
  },
);
