// The outside tools that some tests need. Each is found by a setting, or else on PATH.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

const onPath = (name) => (process.env.PATH ?? "").split(delimiter).map((each) => join(each, name));

const LINKS_FOR_WASI = {
  args: ["--target=wasm32-wasi", "-x", "c", "-", "-o", "probe.wasm"],
  input: "#include <stdlib.h>\nint main(void) { return !malloc(1); }",
};

const nodeOf = (major) => ({
  setting: `LINMEM_NODE${major}`,
  names: [...onPath(`node${major}`), ...onPath("node")],
  what: `Node ${major}`,
  args: ["--eval", `process.exit(process.version.startsWith("v${major}.") ? 0 : 1)`],
  outside: true,
});

/** Only the tests in `test/outside/` need those that are marked `outside`. */
const TOOLS = {
  clang: {
    setting: "LINMEM_CLANG",
    names: ["clang"],
    what: "clang with lld and wasi-libc",
    ...LINKS_FOR_WASI,
  },
  clang22: {
    setting: "LINMEM_CLANG22",
    names: ["clang-22"],
    what: "clang 22 with lld and wasi-libc",
    ...LINKS_FOR_WASI,
    outside: true,
  },
  asan: {
    setting: "LINMEM_CLANG",
    names: ["clang"],
    what: "clang with its native AddressSanitizer",
    args: ["-fsanitize=address", "-x", "c", "-", "-o", "probe"],
    input: "int main(void) {}",
    outside: true,
  },
  emcc: {
    setting: "LINMEM_EMCC",
    names: ["emcc"],
    what: "Emscripten's emcc",
    args: ["--version"],
    outside: true,
  },
  emcc4: {
    setting: "LINMEM_EMCC4",
    names: ["emcc"],
    what: "Emscripten 4",
    args: ["--version"],
    prints: /^emcc .* 4\.\d+\.\d+/,
    outside: true,
  },
  zig: {
    setting: "LINMEM_ZIG",
    names: ["zig"],
    what: "Zig 0.15",
    args: ["version"],
    prints: /^0\.15\./,
    versionFlag: "version",
    outside: true,
  },
  node24: nodeOf(24),
  node26: nodeOf(26),
  headers: {
    setting: "LINMEM_CLANG",
    names: ["clang"],
    what: "clang with the headers of libsqlite3-dev and zlib1g-dev",
    args: ["-fsyntax-only", "-x", "c", "-"],
    input: '#include "/usr/include/sqlite3.h"\n#include "/usr/include/zlib.h"',
  },
  stb: {
    setting: "LINMEM_CLANG",
    names: ["clang"],
    what: "clang with the headers of libstb-dev",
    args: ["-fsyntax-only", "-x", "c", "-"],
    input: '#include "/usr/include/stb/stb_image.h"',
    outside: true,
  },
  rustc: {
    setting: "LINMEM_RUSTC",
    // One that rustup installed may come first, and lack the target.
    names: onPath("rustc"),
    what: "rustc with the wasm32-unknown-unknown target",
    args: ["--target=wasm32-unknown-unknown", "--emit=metadata", "--crate-type=lib", "-"],
    input: "",
  },
  rustcWasi: {
    setting: "LINMEM_RUSTC_WASI",
    names: onPath("rustc"),
    what: "rustc with the wasm32-wasi target",
    args: ["--target=wasm32-wasi", "--emit=metadata", "--crate-type=lib", "-"],
    input: "",
  },
  chromium: {
    setting: "LINMEM_CHROMIUM",
    // Playwright wants a full path.
    names: ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath),
    what: "Chromium",
    args: ["--version"],
  },
  firefox: {
    setting: "LINMEM_FIREFOX",
    names: ["firefox-esr", "firefox"].flatMap(onPath),
    what: "Firefox",
    args: ["--version"],
    outside: true,
  },
};

/** What has been looked for. A run's first process hands it to the others, in the environment. */
const found = JSON.parse(process.env.LINMEM_FOUND_TOOLS ?? "{}");

export function shareFoundTools() {
  process.env.LINMEM_FOUND_TOOLS = JSON.stringify(found);
}

/** The command of a tool that works here, or undefined. Use it as `test.skipIf(!tool("clang"))`. */
export function tool(name) {
  return (found[name] ??= search(TOOLS[name])).command;
}

/** All that a tool prints of its version. */
export function versionOf(name) {
  return tool(name) && found[name].version;
}

/** A tool's major and minor version, as in `[1, 63]`. Empty if it is not found. */
export function releaseOf(name) {
  const [, ...numbers] = /(\d+)\.(\d+)\.\d/.exec(versionOf(name) ?? "") ?? [];
  return numbers.map(Number);
}

/** Whether a tool is found, and has at least this version, as in `isAtLeast("rustc", 1, 89)`. */
export function isAtLeast(name, major, minor = 0) {
  const [itsMajor, itsMinor] = releaseOf(name);
  return itsMajor > major || (itsMajor === major && itsMinor >= minor);
}

function search({ setting, names, args, input, prints = /^/, versionFlag = "--version" }) {
  const candidates = process.env[setting] ? [process.env[setting]] : names;
  const cwd = mkdtempSync(join(tmpdir(), "linmem-"));
  const command = candidates.find((each) => {
    const { status, stdout } = spawnSync(each, args, { cwd, input, encoding: "utf8" });
    return status === 0 && prints.test(stdout);
  });
  rmSync(cwd, { recursive: true });
  if (!command) return {};
  return { command, version: spawnSync(command, [versionFlag], { encoding: "utf8" }).stdout };
}

/** One sentence for each tool that is missing. */
export function missingTools({ outside = false } = {}) {
  return Object.entries(TOOLS)
    .filter(([name, each]) => (outside || !each.outside) && !tool(name))
    .map(([, { what, setting }]) => `${what} was not found; put it on PATH or set ${setting}`);
}
