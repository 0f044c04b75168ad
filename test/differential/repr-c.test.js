import { verify } from "linmem";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, load } from "../support/assemblyscript.js";
import { SEED } from "../support/seed.js";
import { tool } from "../support/tools.js";
import { assemblySource } from "./assembly-source.js";
import { cRecord } from "./c-header.js";
import { disagreements } from "./compare.js";
import { askClang, makeCorpus } from "./corpus.js";
import { define } from "./definitions.js";
import { scarceFeatures } from "./features.js";

const corpus = makeCorpus({ seed: SEED, count: 300, wide: false });

describe("300 random @reprC classes", () => {
  let module, exports;
  beforeAll(async () => {
    module = await compile(assemblySource(corpus), { transforms: ["linmem/probes"] });
    exports = await load(module);
  });

  /** A new block that holds `bytes`. It is only good until the next allocation. */
  function place(bytes) {
    const address = exports.allocate(bytes.length);
    const block = Buffer.from(exports.memory.buffer, address, bytes.length);
    block.set(bytes);
    return block;
  }

  test("use every feature that AssemblyScript has a type for", () => {
    expect(scarceFeatures(corpus.records, 2)).toEqual([
      "atomic number",
      "atomic record",
      "array of atomic records",
      "aligned typedef of a record",
      "aligned typedef of an enum",
      "__int128",
      "long double",
    ]);
  });

  test("pass verify, against their TypeScript definitions", async () => {
    const report = await verify(module, { definitions: define(corpus) });
    expect(report.types.flatMap((type) => type.mismatches.map(({ message }) => message))).toEqual(
      [],
    );
    expect(report).toMatchObject({ ok: true, evidence: "probes" });
    expect(report.types.length).toBeGreaterThanOrEqual(corpus.records.length);
  });

  describe.skipIf(!tool("clang"))("agree with clang", () => {
    const GUARD_BYTES = 16;
    let answers;
    beforeAll(() => void ({ answers } = askClang(corpus)));

    test("on size, alignment and the bytes that setters write", () => {
      const guarded = answers.map((answer) => ({
        ...answer,
        bytes: answer.bytes + "00".repeat(GUARD_BYTES),
      }));
      const observe = ({ type: { name } }, index) => {
        const block = place(new Uint8Array(guarded[index].bytes.length / 2));
        exports[`set${name}`](block.byteOffset);
        const bytes = block.toString("hex");
        return { size: exports[`size${name}`].value, align: exports[`align${name}`].value, bytes };
      };
      expect(disagreements(corpus, guarded, observe)).toEqual([]);
    });

    test("on the values that getters read", () => {
      const misread = corpus.records.filter(({ name }, index) =>
        exports[`misread${name}`](place(Buffer.from(answers[index].bytes, "hex")).byteOffset),
      );
      expect(misread.map(cRecord)).toEqual([]);
    });

    test("and the getters' check fails on zeroed bytes", () => {
      const unnoticed = corpus.records.filter(({ name }, index) => {
        const zeroed = Buffer.from(answers[index].bytes, "hex").fill(0);
        return !exports[`misread${name}`](place(zeroed).byteOffset);
      });
      // A few small values really are all zeros.
      expect(unnoticed.length).toBeLessThan(corpus.records.length / 20);
    });
  });
});
