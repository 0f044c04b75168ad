import { beforeAll, describe, expect, test } from "vitest";
import { verify } from "linmem";
import { compileC } from "../support/clang.js";
import { compileRust } from "../support/rustc.js";
import { SEED } from "../support/seed.js";
import { isAtLeast, tool } from "../support/tools.js";
import { bothWays } from "./both-ways.js";
import { CALLBACK_FLAGS, importBindings, project, writeBindings } from "./project.js";
import { randomLibrary } from "./random-library.js";
import { randomRustLibrary } from "./random-rust.js";

const COUNT = 150;

describe.skipIf(!tool("clang"))("random signatures in C", () => {
  const { calls, header, source } = randomLibrary(SEED, COUNT);
  let functions;
  beforeAll(async () => {
    const cwd = project({ "random.h": header });
    writeBindings(cwd, ["random.h"]);
    const bytes = compileC(source, ["-w", "-I", cwd, ...CALLBACK_FLAGS]);
    ({ functions } = (await importBindings(cwd)).connect(await WebAssembly.instantiate(bytes)));
  });

  test("give the same answers through the bindings as from C", () => {
    for (const call of calls) {
      const [fromHost, fromC] = bothWays(functions, call);
      expect(fromHost).toEqual(fromC);
    }
  });

  test("one wrong argument changes the answer", () => {
    const call = calls.find(({ args }) => args[0]?.type.kind === "float");
    const args = call.args.with(0, { ...call.args[0], value: call.args[0].value + 1 });
    const [fromHost, fromC] = bothWays(functions, { ...call, args });
    expect(fromHost.digest).not.toBe(fromC.digest);
  });
});

describe.skipIf(!tool("rustc"))("random signatures in Rust", () => {
  const { calls, source } = randomRustLibrary(SEED, COUNT);
  const isLegacy = !isAtLeast("rustc", 1, 89);
  let bytes, text, lib, functions;
  beforeAll(async () => {
    const table = ["--export-table", "--growable-table"].map((flag) => `-Clink-arg=${flag}`);
    bytes = compileRust(source, table);
    const cwd = project({ "lib.wasm": bytes });
    text = writeBindings(cwd, ["lib.wasm"]);
    lib = await importBindings(cwd);
    ({ functions } = lib.connect(await WebAssembly.instantiate(bytes)));
  });

  /** Before 1.89, rustc spreads an argument that is more than one number over several parameters. */
  const spreads = (call) => isLegacy && !!call?.args.some(({ type }) => !type.isOneLegacyNumber);

  test("give the same answers through the bindings as from Rust", () => {
    const bound = calls.filter((call) => !spreads(call) && !spreads(call.callback));
    for (const call of bound) {
      const [fromHost, fromRust] = bothWays(functions, call);
      expect(fromHost).toEqual(fromRust);
    }
    expect(bound.length).toBeGreaterThan(isLegacy ? COUNT / 4 : COUNT - 1);
    expect(text).toContain("passedAs");
  });

  test("are left out just where rustc spreads a struct, and take no callback that it would", () => {
    const leftOut = [...text.matchAll(/^\/\/ - (f\d+): (.*)/gm)];
    expect(leftOut.map(([, name]) => name)).toEqual(calls.filter(spreads).map(({ name }) => name));
    for (const [, , reason] of leftOut) expect(reason).toContain("use rustc 1.89");
    for (const call of calls.filter((each) => !spreads(each) && spreads(each.callback)))
      expect(() => bothWays(functions, call)).toThrow("cannot pass a function");
  });

  test("verify against their module", async () => {
    expect(await verify(bytes, { definitions: lib })).toMatchObject({ ok: true, unchecked: [] });
  });
});
