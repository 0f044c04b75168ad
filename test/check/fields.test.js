import { CheckedModule } from "linmem/check";
import { beforeAll, describe, expect, test } from "vitest";
import { tryCompile } from "../support/assemblyscript.js";
import { compileRust } from "../support/rustc.js";
import { tool } from "../support/tools.js";
import { SMALL_ASSEMBLY_MEMORY, SMALL_RUST_MEMORY } from "./compilers.js";
import { buildOf } from "./fields/builds.js";
import { firstFinding, readCases, testBuild } from "./fields/test-build.js";

for (const flags of ["-O0 -g", "-O2 -g", "-O2 -gdwarf-5"])
  for (const file of ["cases.c", "cases.cpp"]) testBuild(buildOf("clang", file, flags));

const rust = (flags, named) => ({
  name: `Rust ${flags}`,
  needs: "rustc",
  file: "cases.rs",
  compile: () => ({
    bytes: compileRust(readCases("cases.rs").source, [...flags, SMALL_RUST_MEMORY]),
  }),
  named,
});
testBuild(rust([]));
testBuild(rust(["-O"], ["raw_pointer"]));

const assembly = (flags, named) => ({
  name: `AssemblyScript ${flags.join(" ")}`,
  file: "assembly/cases.ts",
  async compile() {
    const { source } = readCases("assembly/cases.ts");
    const { bytes, files, messages } = await tryCompile(source, {
      flags: [...flags, ...SMALL_ASSEMBLY_MEMORY],
    });
    if (!bytes) throw new Error(messages);
    return { bytes, options: { sourceMap: files["main.wasm.map"] } };
  },
  named,
});
testBuild(assembly(["--debug", "--sourceMap"]));
testBuild(assembly(["--debug"], ["read_of_a_field", "write_of_a_field"]));

describe.skipIf(!tool("clang"))("a finding with a field", () => {
  let bytes;
  beforeAll(async () => ({ bytes } = await buildOf("clang", "cases.c", "-O0 -g").compile()));

  test("has it in its message, and one without keeps the plain message", () => {
    const checked = new CheckedModule(bytes);
    expect(firstFinding(checked, "written_field").message).toMatch(
      /^write of `Node.weight` \(8 bytes\) at 0x\w+, 16 bytes into a freed block of 24 bytes at 0x\w+$/,
    );
    const plain = firstFinding(checked, "plain_array");
    expect(plain.message).toMatch(/^read of 4 bytes at 0x/);
    expect(plain).not.toHaveProperty("field");
  });

  test("has it when it is first announced", () => {
    const fields = [];
    const checked = new CheckedModule(bytes, { onFinding: ({ field }) => fields.push(field) });
    firstFinding(checked, "first_field");
    expect(fields).toEqual(["Node.key"]);
  });

  test("can be suppressed", () => {
    const checked = new CheckedModule(bytes, { suppressions: ["use-after-free:first_field"] });
    expect(firstFinding(checked, "first_field")).toBeUndefined();
  });

  test("is still made when the debug information is corrupt", () => {
    const start = bytes.indexOf(".debug_info") + ".debug_info".length;
    for (let position = start; position < start + 2000; position += 97) {
      const damaged = Buffer.from(bytes);
      damaged[position] ^= 0xff;
      const finding = firstFinding(new CheckedModule(damaged), "chain_of_pointers");
      expect(finding.kind).toBe("use-after-free");
    }
  });
});
