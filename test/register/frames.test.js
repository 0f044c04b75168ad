// The stacks of browsers, as the checker reads and prints them.

import { expect, test } from "vitest";
import { ownFrame, packageOf } from "../../dist/check/format-frames.js";
import { markOwnChunks, parseStack, withoutOwnFrames } from "../../dist/heap/frames.js";

const ORIGIN = "http://localhost:5173";
const DEPS = `${ORIGIN}/node_modules/.vite/deps`;
const script = (file, line = 1) => ({ file, line, column: 1 });

test.each([
  ["go@URL?v=1:4:57", { function: "go", line: 4, column: 57 }],
  ["async*go@URL:4:57", { function: "go", line: 4, column: 57 }],
  ["setTimeout handler*@URL:4:57", { line: 4, column: 57 }],
  ["outer/inner@URL:4:57", { function: "inner", line: 4, column: 57 }],
  ["outer/<@URL:4:57", { line: 4, column: 57 }],
  ["    at async go (URL?t=17:4:57)", { function: "go", line: 4, column: 57 }],
])("%s is one call of one script", (text, frame) => {
  const file = `${ORIGIN}/@fs/main.js`;
  expect(parseStack(text.replace("URL", file))).toEqual([{ file, ...frame }]);
});

test("a module's call in Firefox keeps its whole name, and is not taken for linmem's", () => {
  const place = `${DEPS}/linmem.js?v=1 line 9 > WebAssembly.compile:wasm-function[1]:0x2a`;
  const own = `f@${DEPS}/linmem.js?v=1:2:3`;
  markOwnChunks({ stack: own });
  const frames = parseStack([own, own, `~lib/f@varargs@${place}`, own].join("\n"));
  expect(withoutOwnFrames(frames)).toEqual([{ function: "~lib/f@varargs", file: place }]);
});

test.each([
  ["sql__js.js", "sql.js"],
  ["sql__js_dist_sql-wasm__js.js", "sql.js"],
  ["@resvg_resvg-wasm.js", "@resvg/resvg-wasm"],
])("Vite's %s is of the package %s", (file, name) => {
  expect(packageOf(script(`${DEPS}/${file}`))).toBe(name);
});

test("in a page, the reader's line is in their module, or else where they call a package", () => {
  const inC = { ...script("/home/ada/notes.c"), module: "notes.wasm" };
  const [app, typed] = [script(`${ORIGIN}/app.js`), script("<anonymous>")];
  const options = { directory: ORIGIN };
  expect(ownFrame([inC, app, typed], options)).toBe(inC);
  expect(ownFrame([inC, script(`${DEPS}/sql__js.js`), app, typed], options)).toBe(app);
  const minified = { ...app, column: 9000 };
  expect(ownFrame([minified, typed], options)).toBe(minified);
});
