import { readFileSync } from "node:fs";
import fc from "fast-check";
import { LinmemError, verify } from "linmem";
import { expect, test } from "vitest";
import { decodeLayouts, decodeRecorded, encodeLayouts } from "../../dist/binary/layout-section.js";
import { decodeProbes } from "../../dist/binary/probe-section.js";
import { WasmFile } from "../../dist/binary/sections.js";
import { ENGINE_WORDS, damaged } from "../support/damaged-json.js";
import { EVERY_KIND } from "../support/every-kind.js";
import { moduleOfSections } from "../support/wasm-bytes.js";

/** Built from test/transform/fixtures when version 1 was defined. Never rebuild it. */
const VERSION_1 = readFileSync(new URL("recorded/layouts-v1.wasm", import.meta.url));

const moduleWith = (text) => new WasmFile(moduleOfSections({ "linmem.layouts": text }));

const table = (...types) => JSON.stringify({ version: 1, roots: [0], types });
const record = (size, ...fields) => ({ kind: "struct", name: "A", size, align: 1, fields });

test("a module with version 1 sections opens whole and verifies", async () => {
  const mesh = decodeLayouts(new WasmFile(VERSION_1)).find((type) => type.name === "Mesh");
  expect([mesh.size, mesh.offsetOf("corners[2].y"), mesh.fields.length]).toEqual([88, 24, 9]);
  expect(await verify(VERSION_1)).toMatchObject({ ok: true, evidence: "probes" });
});

test.each([
  ['{"version":2}', "has version 2, and this linmem reads up to 1"],
  ["{}", "it has no version"],
  ["{", "is corrupt: it is not a JSON object"],
  ["null", "is corrupt: it is not a JSON object"],
  [table({ ...record(1), fields: 7 }), "the fields of A are not a list"],
  [
    table(
      ...Array.from({ length: 60 }, (_, i) => {
        const member = { name: "", type: i + 1, offset: 0 };
        return record(0, member, member);
      }),
      record(0),
    ),
    "A has too many fields in anonymous members",
  ],
  [table(record(1, { name: "a", type: 0, offset: 0 })), "contains itself"],
  [table(record(1, { name: "a", type: 7, offset: 0 })), "there is no type 7"],
  [
    table(record(2, { name: "a", type: 1, offset: 0 }), { kind: "scalar", name: "u32" }),
    "A.a ends after A does",
  ],
  [
    table(
      ...Array.from({ length: 5000 }, (_, i) => ({ kind: "array", element: i + 1, length: 1 })),
    ),
    "more than 128 deep",
  ],
])("a section that cannot be trusted is refused (%#)", (text, message) => {
  expect(() => decodeLayouts(moduleWith(text))).toThrow(message);
});

test("a changed byte gives layouts or one of linmem's errors", () => {
  const { contentStart, end } = new WasmFile(VERSION_1).sections.find(
    ({ name }) => name === "linmem.layouts",
  );
  const position = fc.integer({ min: contentStart, max: end - 1 });
  fc.assert(
    fc.property(position, fc.constantFrom(...'0179-e,{}"x'), (at, character) => {
      const bytes = Uint8Array.from(VERSION_1).fill(character.charCodeAt(0), at, at + 1);
      try {
        return Array.isArray(decodeLayouts(new WasmFile(bytes)));
      } catch (error) {
        return error instanceof LinmemError;
      }
    }),
    { numRuns: 1000 },
  );
});

const EXPORTS = new WasmFile(readFileSync(new URL("recorded/exports-v1.wasm", import.meta.url)));

test.each([
  ["every kind of type", "linmem.layouts", encodeLayouts([EVERY_KIND]), decodeRecorded],
  ["exports", "linmem.layouts", EXPORTS.custom("linmem.layouts"), decodeRecorded],
  ["probes", "linmem.probes", new WasmFile(VERSION_1).custom("linmem.probes"), decodeProbes],
])("any wrong value among %s is read, or refused in our words", (_, name, bytes, decode) => {
  let refused = 0;
  fc.assert(
    fc.property(damaged(JSON.parse(Buffer.from(bytes))), (json) => {
      try {
        decode(new WasmFile(moduleOfSections({ [name]: JSON.stringify(json) })));
      } catch (error) {
        refused++;
        expect(error.name).toBe("ModuleError");
        expect(error.message).not.toMatch(ENGINE_WORDS);
      }
    }),
    { numRuns: 1000 },
  );
  expect(refused).toBeGreaterThan(300);
});
