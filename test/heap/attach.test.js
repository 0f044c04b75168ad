import { expect, test } from "vitest";
import { execFileSync } from "node:child_process";
import { Rect, attach } from "linmem";
import { tryCompile } from "../support/assemblyscript.js";
import { failureOf } from "../support/failure.js";
import { scratchDirectory } from "../support/scratch.js";

const source = "export function width(rect: usize): f64 { return load<f64>(rect, 16); }";
const { bytes, files } = await tryCompile(source, {
  transforms: [],
  flags: ["--exportRuntime", "--bindings", "esm"],
});

function emscriptenModule({ memory, __new, __pin, __unpin }) {
  const module = {
    HEAPU8: new Uint8Array(memory.buffer),
    _free: __unpin,
    _malloc(size) {
      memory.grow(1);
      const address = __pin(__new(size, 1));
      module.HEAPU8 = new Uint8Array(memory.buffer);
      return address;
    },
  };
  return module;
}

test.each([
  ["what instantiate returns", (result) => result],
  ["an instance", ({ instance }) => instance],
  ["exports", ({ instance }) => instance.exports],
  ["an Emscripten-shaped Module", ({ instance }) => emscriptenModule(instance.exports)],
])("attaches to %s, and the collector spares its blocks", async (_, pick) => {
  const result = await WebAssembly.instantiate(bytes, {
    env: { abort: () => expect.unreachable() },
  });
  const heap = attach(pick(result));
  const rect = heap.alloc(Rect, { width: 3 });
  result.instance.exports.__collect();
  heap.alloc(Rect, { width: 4 });
  expect(rect.width).toBe(3);
  heap.free(rect);
  expect(heap.stats()).toMatchObject({
    liveBytes: 32,
    allocCount: 2,
    freeCount: 1,
    source: "host",
  });
});

test("attaches to generated ESM bindings", () => {
  const app = `import * as module from "./main.js";
    import { Rect, addressOf, attach } from "${new URL("../../dist/index.js", import.meta.url)}";
    console.log(String(module.width(addressOf(attach(module).alloc(Rect, { width: 3 })))));`;
  const cwd = scratchDirectory({ ...files, "app.js": app, "package.json": '{ "type": "module" }' });
  expect(execFileSync(process.execPath, ["app.js"], { cwd, encoding: "utf8" })).toBe("3\n");
});

test("says when there is no memory or no allocator", () => {
  for (const module of [{}, null, Promise.resolve()])
    expect(failureOf(() => attach(module)).code).toBe("NO_MEMORY");
  expect(attach(new WebAssembly.Memory({ initial: 1 })).tryAlloc(Rect).error.code).toBe(
    "NO_ALLOCATOR",
  );
});
