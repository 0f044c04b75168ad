// A program written against a release keeps working. `record.js` wrote what each one offered.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CALLBACK_FLAGS, importBindings, project, transpile } from "../bindings/project.js";
import { typeErrors } from "../bindings/project.js";
import { textAt } from "../support/cache.js";
import { compileC } from "../support/clang.js";
import { linmem } from "../support/cli.js";
import { ROOT } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { typeErrorsIn } from "../support/typescript.js";
import { losses, surfaceOf } from "./surface.js";

const RECORDED = join(ROOT, "test/release/recorded");
const RELEASES = readdirSync(RECORDED);
const recorded = (release, name) => JSON.parse(readFileSync(join(RECORDED, release, name), "utf8"));
const current = await surfaceOf(ROOT);

/** A layout of each kind that the first release had. */
const KINDS = [
  ...["i32", "u64", "bool", "cString", "functionPointer", "longDouble", "Rect"].map(
    (name) => `typeof linmem.${name}`,
  ),
  ...["null", "typeof linmem.u8", "typeof linmem.Rect", "() => typeof linmem.Rect"].map(
    (target) => `linmem.PointerLayout<${target}, number>`,
  ),
  "linmem.PointerLayout<linmem.ArrayLayout<typeof linmem.f32>, bigint>",
  "linmem.EnumLayout<number, 'a'>",
  "linmem.CharsLayout",
  "linmem.Layout",
];

/** `bind` has since learnt more kinds, so its claim is held for each kind that it had, not for all. */
function withKindsSpeltOut(text) {
  return text.replace(/^linmem\.bind satisfies .* => (\(\.\.\.args.*);$/m, (_, bound) =>
    KINDS.flatMap((kind) => [
      [`[${kind}]`, kind],
      [`[linmem.OutParameter<${kind}, true>]`, "undefined"],
      [`[linmem.OutParameter<${kind}, false>]`, "linmem.OwnedString"],
    ])
      .map(([parameters, result]) => {
        const type = bound.replaceAll(/\bPs\b/g, parameters).replace(/\bR\b/, result);
        return `null as unknown as ReturnType<typeof linmem.bind<${parameters}, ${result}>> satisfies ${type};`;
      })
      .join("\n"),
  );
}

/** The lines of a release's program that no longer compile, after `edits` to files in dist/. */
function brokenClaims(release, edits = []) {
  const program = join(RECORDED, release, "types.ts");
  const read = (path) =>
    path === program
      ? withKindsSpeltOut(textAt(path))
      : edits
          .filter(([file]) => path === join(ROOT, "dist", file))
          .reduce((text, [, from, to]) => text.replace(from, to), textAt(path));
  return typeErrorsIn(ROOT, [program], { types: ["node"] }, read);
}

/** The first flag that a command refuses. All are followed by one that none takes. */
function firstRefused(command, flags) {
  return /'(-[\w-]+)/.exec(linmem([command, ...flags, "--last"]).stderr)?.[1];
}

describe.each(RELEASES)("what %s offered", (release) => {
  test("its entries, the AssemblyScript library and the sandbox have every name", () => {
    expect(losses(recorded(release, "surface.json"), current)).toEqual([]);
  });

  test("no type is missing or narrower", () => {
    expect(brokenClaims(release)).toEqual([]);
  });

  test.each(Object.entries(recorded(release, "flags.json")))(
    "%s takes its flags",
    (name, flags) => {
      expect(firstRefused(name, flags)).toBe("--last");
    },
  );
});

const WITH_BINDINGS = RELEASES.filter((release) => existsSync(join(RECORDED, release, "lib.ts")));

describe.each(WITH_BINDINGS)("the bindings that %s wrote", (release) => {
  const text = (name) => readFileSync(join(RECORDED, release, name), "utf8");
  const inProject = () => project({ "lib.ts": text("lib.ts"), "usage.ts": text("usage.ts") });

  test("type-check, with a program that uses them", () => {
    expect(typeErrors(inProject(), ["usage.ts"], { noUnusedLocals: false })).toEqual([]);
  });

  test.skipIf(!tool("clang"))("call their library", async () => {
    const cwd = inProject();
    transpile(cwd, "lib");
    const lib = await importBindings(cwd);
    const library = (name) => readFileSync(join(ROOT, "test/bindings", name), "utf8");
    const bytes = compileC(library("shapes.c"), CALLBACK_FLAGS, {
      "shapes.h": library("shapes.h"),
    });
    const { functions } = lib.connect(await WebAssembly.instantiate(bytes));
    expect(functions.is_green(lib.GREEN)).toBe(true);
    const visited = [];
    functions.each_point(2, (point) => visited.push(point.x) && 0, null);
    expect(visited).toHaveLength(2);
  });
});

describe("a planted loss is found", () => {
  test("in a type", () => {
    const planted = {
      "it.splitAt": ["memory/views/view-types.d.ts", /\bsplitAt\(/, "split("],
      "linmem.fromBytes": ["memory/values/bytes.d.ts", "bytes: Bytes)", "bytes: Uint8Array)"],
      "it.allocStr": ["heap/region.d.ts", "allocStr(text: string", 'allocStr(text: "a"'],
      "check.FindingKind": ["check/model.d.ts", '"double-free", ', ""],
      "snapshot.HistoryOptions": ["snapshot/recording.d.ts", "limit?", "limit"],
      "linmem.bind": ["calls/argument-types.d.ts", "? string | Bytes :", "? Bytes :"],
      "codegen.emit": ["codegen/index.d.ts", "): string", "): string | null"],
      "linmem.Input": ["layout/infer.d.ts", "V | number | Placed", "V | number"],
    };
    const broken = brokenClaims("afe9392", Object.values(planted)).join("\n");
    for (const name of Object.keys(planted)) expect(broken).toContain(name);
  });

  test("in a name or a signature", () => {
    const released = {
      gone: {},
      narrower: { parameters: ["u32"] },
      required: { parameters: ["u8?"] },
      longer: { parameters: [] },
      other: { result: "i32" },
      wider: { parameters: ["u8"] },
    };
    const later = {
      narrower: { parameters: ["u8"] },
      required: { parameters: ["u8"] },
      longer: { parameters: ["u8"] },
      other: { result: "void" },
      wider: { parameters: ["u8?", "bool?"] },
    };
    const names = losses(released, later).map((sentence) => sentence.split(" ")[0]);
    expect(names).toEqual(["gone", "narrower", "required", "longer", "other"]);
  });

  test("in a flag", () => {
    expect(firstRefused("layout", ["--json", "--gone"])).toBe("--gone");
    expect(firstRefused("layout", ["--json=x"])).toBe("--json");
  });
});
