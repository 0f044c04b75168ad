// The comparison without clang. After changing the generator, record clang's answers again:
//
//   LINMEM_RECORD=1 npx vitest run test/differential/recorded.test.js

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { disagreements, misreadings, rewritings, writing } from "./compare.js";
import { askClang, cProgram, makeCorpus } from "./corpus.js";
import { define } from "./definitions.js";
import { scarceFeatures } from "./features.js";

const RECORDING = new URL("recorded/clang-wasm32.txt", import.meta.url);

const corpus = makeCorpus({ seed: 1, count: 400, adjusted: true });
const programHash = createHash("sha256").update(cProgram(corpus)).digest("hex");

// The hash of the C program, then a line for each type: size, alignment and bytes in base64.
if (process.env.LINMEM_RECORD) {
  const lines = askClang(corpus).answers.map(
    ({ size, align, bytes }) => `${size} ${align} ${Buffer.from(bytes, "hex").toString("base64")}`,
  );
  writeFileSync(RECORDING, [programHash, ...lines, ""].join("\n"));
}
const [recordedHash, ...rows] = readFileSync(RECORDING, "utf8").trim().split(/\r?\n/);
const answers = rows.map((row) => {
  const [size, align, bytes] = row.split(" ");
  return {
    size: Number(size),
    align: Number(align),
    bytes: Buffer.from(bytes, "base64").toString("hex"),
  };
});

test("the recording is of today's generated program, and covers every feature", () => {
  expect(recordedHash, "record again with LINMEM_RECORD=1").toBe(programHash);
  expect(scarceFeatures(corpus.records, 3)).toEqual([]);
});

test.skipIf(!tool("clang"))("clang still gives the recorded answers", () => {
  expect(askClang(corpus).answers).toEqual(answers);
});

test("the TypeScript API agrees with the recorded answers", () => {
  const layouts = define(corpus);
  expect(disagreements(corpus, answers, writing(layouts))).toEqual([]);
  expect(misreadings(corpus, answers, layouts)).toEqual([]);
});

test("what is read from the recorded bytes is written back as those bytes", () => {
  expect(rewritings(corpus, answers, define(corpus))).toEqual([]);
});

test("a flipped bit in the bytes is read as a wrong value", () => {
  const flipped = answers.map((answer) => {
    const bytes = Buffer.from(answer.bytes, "hex");
    bytes[0] ^= 1;
    return { ...answer, bytes: bytes.toString("hex") };
  });
  expect(misreadings(corpus, flipped, define(corpus)).length).toBeGreaterThan(
    corpus.records.length / 2,
  );
});

/** linmem's functions for records, from a copy of the package with one change to its rules. */
async function withFault(correct, faulty) {
  const core = readFileSync(join(ROOT, "dist/core.js"), "utf8");
  expect(core.split(correct)).toHaveLength(2);
  const directory = scratchDirectory({ "core.mjs": core.replace(correct, faulty) });
  const { struct, union } = await import(pathToFileURL(join(directory, "core.mjs")).href);
  const sound = await import("linmem");
  // The real one would refuse a struct that lacks its tail padding.
  const array = (element, length) => ({
    ...sound.array({ ...element, align: 1 }, length),
    element,
    align: element.align,
  });
  return { ...sound, struct, union, array };
}

test.each([
  ["no tail padding", "alignUp(Math.ceil(endBit / 8), align)", "Math.ceil(endBit / 8)"],
  ["bit-fields that straddle units", "!packed && !pack && straddles", "false"],
  ["bit-fields that ignore #pragma pack", "!packed && !pack &&", "!packed &&"],
  ["unnamed bit-fields that align their struct", "if (!named)", "if (false)"],
  ["zero-width bit-fields that do nothing", "bit: alignUp(freeBit, natural * 8),", "bit: freeBit,"],
  ["members that ignore #pragma pack", /Math.min\(wanted, options.pack .*\)/, "wanted"],
])("the comparison fails on rules with %s", async (_, correct, faulty) => {
  const layouts = define(corpus, await withFault(correct, faulty));
  expect(disagreements(corpus, answers, writing(layouts))).not.toEqual([]);
});
