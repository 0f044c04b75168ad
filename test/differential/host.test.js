import { join } from "node:path";
import { readLayouts } from "linmem";
import { readHeader } from "linmem/header";
import { beforeAll, describe, expect, test } from "vitest";
import { scratchDirectory } from "../support/scratch.js";
import { SEED } from "../support/seed.js";
import { tool } from "../support/tools.js";
import { disagreements, misreadings, rewritings, writing } from "./compare.js";
import { askClang, makeCorpus } from "./corpus.js";
import { define } from "./definitions.js";
import { hasAtomicArray, isAmbiguousInDwarf, scarceFeatures } from "./features.js";

describe.each([
  { pointerBits: 32, count: 2000 },
  { pointerBits: 64, count: 400 },
])("$count random types on wasm$pointerBits", ({ pointerBits, count }) => {
  const corpus = makeCorpus({ seed: SEED + pointerBits, count, pointerBits, adjusted: true });

  test("use every feature", () => {
    expect(scarceFeatures(corpus.records, count / 200)).toEqual([]);
  });

  describe.skipIf(!tool("clang"))("agree with clang", () => {
    let answers;
    beforeAll(() => void ({ answers } = askClang(corpus)));

    test("through the TypeScript API", () => {
      const layouts = define(corpus);
      expect(disagreements(corpus, answers, writing(layouts))).toEqual([]);
      expect(misreadings(corpus, answers, layouts)).toEqual([]);
    });

    test("when what was read is written back", () => {
      expect(rewritings(corpus, answers, define(corpus))).toEqual([]);
    });

    test("through header import", async () => {
      const path = join(scratchDirectory({ "types.h": corpus.header }), "types.h");
      const layouts = await readHeader(path, { flags: [`--target=wasm${pointerBits}`] });
      expect(disagreements(corpus, answers, writing(layouts))).toEqual([]);
      expect(misreadings(corpus, answers, layouts)).toEqual([]);
      expect(corpus.records.filter(({ name }) => layouts[name].alignInferred)).toEqual([]);
      const typedefs = corpus.typedefs.map(({ typedef }) => typedef);
      expect(typedefs.filter(({ name, align }) => layouts[name].align !== align)).toEqual([]);
    });

    test.each([4, 5])(
      "through a module's DWARF %i, with alignment marked inferred",
      async (version) => {
        const layouts = await readLayouts(askClang(corpus, [`-gdwarf-${version}`]).module);
        const observe = (sample) => {
          const { type } = sample;
          const { size } = layouts[type.name];
          if (isAmbiguousInDwarf(type) || (version === 4 && hasAtomicArray(type))) return { size };
          return { size, bytes: writing(layouts)(sample).bytes };
        };
        expect(disagreements(corpus, answers, observe)).toEqual([]);
        expect(corpus.records.filter(isAmbiguousInDwarf).length).toBeLessThan(count / 20);
        expect(corpus.records.filter(({ name }) => !layouts[name].alignInferred)).toEqual([]);
      },
    );
  });
});
