import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { BUILDS, statsOf } from "./fixture.js";
import { EXACT, IGNORE_ASCII, foldAscii, loadStrFixture, needles, texts } from "./str-fixture.js";

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
const REWRITES = {
  replaceSpaces: (text) => text.replaceAll(" ", "_"),
  collapseSpace: (text) => text.trim().replace(/\s+/g, " "),
  toUpperCase: (text) => text.toUpperCase(),
  toLowerCase: (text) => text.toLowerCase(),
  ensurePrefix: (text) => (text.startsWith("é") ? text : `é${text}`),
  truncateChars: (text) => ([...text].length > 5 ? `${[...text].slice(0, 5).join("")}…` : text),
  escapeHtml: (text) => text.replace(/[&<>"']/g, (char) => ENTITIES[char]),
  encodeUrl: (text) => encodeURIComponent(text).replaceAll("'", "%27"),
};

describe.each(BUILDS)("in %s", (_, flags) => {
  let wasm, str, argument, textOf, bytesOf, wordsOf, allocationsIn;
  beforeAll(async () => {
    ({ wasm, str, argument, textOf, bytesOf, wordsOf, allocationsIn } =
      await loadStrFixture(flags));
  });
  const live = () => statsOf(wasm).live;

  describe("a CowStr", () => {
    function expectRewrite(text, rewrite, expected) {
      const [source, before, changes] = [str(text), live(), expected !== text];
      const cow = wasm.cowOf(source);
      expect(allocationsIn(() => rewrite(cow))).toBe(changes ? 1 : 0);
      expect([textOf(cow), textOf(source)]).toEqual([expected, text]);
      expect(live() - before).toBe(changes ? Buffer.byteLength(expected) : 0);
      expect(!!wasm.isBorrowed(cow)).toBe(!changes);
      expect(wordsOf(cow)[0] === wordsOf(source)[0]).toBe(!changes);
      wasm.cowFree(cow);
      wasm.cowFree(cow);
      expect(live()).toBe(before);
    }

    test.each(Object.entries(REWRITES))("%s allocates once, and only to change", (name, model) => {
      fc.assert(
        fc.property(texts, (text) => {
          expectRewrite(text, wasm[name], model(text));
          expectRewrite(model(text), wasm[name], model(model(text)));
        }),
      );
    });

    test("replaces any text with any other", () => {
      fc.assert(
        fc.property(texts, needles.filter(Boolean), needles, (text, from, to) => {
          const replace = (by) => (cow) => wasm.replaceAll(cow, str(from), str(by));
          expectRewrite(text, replace(to), text.split(from).join(to));
          expectRewrite(text, replace(from), text);
        }),
      );
    });

    test.each(["toUpperCase", "toLowerCase"])("%s knows letters that change size", (name) => {
      const text = "İıſßŉǅΐẞﬃﬗⓐⓏȺⱥ𐐀𐐨 Привет";
      expectRewrite(text, wasm[name], text[name]());
    });

    test("passes on bytes that are not UTF-8", () => {
      const cow = wasm.cowOf(str([0xff, 0x61, 0x20, 0x20, 0xe2, 0x82]));
      wasm.encodeUrl(wasm.collapseSpace(wasm.toUpperCase(cow)));
      expect(textOf(cow)).toBe("%FFA%20%E2%82");
      wasm.cowFree(cow);
    });

    test("holds one block at most, and keeps it for a part of its own text", () => {
      const before = live();
      const cow = wasm.escapeHtml(wasm.toUpperCase(wasm.cowOf(str(" a<b"))));
      const part = str();
      wordsOf(part).set(wordsOf(cow));
      wasm.cowBorrow(cow, wasm.trim(part));
      expect([textOf(cow), live() - before]).toEqual(["A&lt;B", 7]);
      wasm.cowBorrow(cow, str("other"));
      expect([textOf(cow), live() - before]).toEqual(["other", 0]);
    });
  });

  describe("a StrBuf", () => {
    const contents = () => textOf(wasm.bufferText());

    test("holds what was pushed, itself included", () => {
      fc.assert(
        fc.property(fc.array(fc.tuple(texts, fc.boolean())), (pushes) => {
          for (const [text, asString] of pushes) wasm.push(argument(text, asString));
          wasm.pushChar(0x1f980);
          wasm.pushItself();
          expect(contents()).toBe(`${pushes.map(([text]) => text).join("")}🦀`.repeat(2));
          wasm.bufferFree();
        }),
      );
    });

    test("doubles, and gives everything back", () => {
      const before = live();
      const allocations = allocationsIn(() => {
        for (let i = 0; i < 1024; i++) wasm.pushChar(0x61);
      });
      expect([allocations, live() - before]).toEqual([11, 1024]);
      wasm.bufferFree();
      wasm.bufferFree();
      expect([contents(), live()]).toEqual(["", before]);
    });

    test("reads a borrowed part of itself before it frees the old block", () => {
      wasm.push(argument("abcdefghijklmnop", false));
      wasm.push(wasm.bufferText());
      expect(contents()).toBe("abcdefghijklmnop".repeat(2));
      wasm.bufferFree();
    });

    test("is cut between characters, and unchanged by a refusal", () => {
      wasm.push(argument("a€b", true));
      expect(() => wasm.push(argument("x\ud800", true))).toThrow("lone surrogate at position 1");
      expect(() => wasm.pushChar(0xd800)).toThrow("55296 is not a Unicode scalar value");
      expect(() => wasm.reserve(-1)).toThrow("4294967295 more bytes in a StrBuf of 5");
      expect([wasm.tryReserve(2 ** 30), contents()]).toEqual([0, "a€b"]);
      wasm.truncate(3);
      expect(contents()).toBe("a");
      wasm.bufferFree();
    });
  });

  describe("a StrMap", () => {
    // The first four are two pairs with one hash each.
    const COLLIDING = ["costarring", "liquid", "declinate", "macallums"];
    const keys = fc.oneof(fc.constantFrom(...COLLIDING, "LIQUID"), needles);
    const steps = fc.array(fc.tuple(keys, fc.option(fc.nat(), { freq: 3 }), fc.boolean()), {
      size: "medium",
    });

    test.each([
      [EXACT, (text) => text],
      [IGNORE_ASCII, foldAscii],
    ])("in mode %i behaves as a Map", (mode, fold) => {
      expect(new Set(COLLIDING.map((key) => wasm.hash(str(key), mode))).size).toBe(2);
      fc.assert(
        fc.property(steps, (changes) => {
          const model = new Map();
          wasm.newMap(mode);
          for (const [key, value, asString] of changes) {
            if (value === null) {
              expect(!!wasm.mapDelete(str(key))).toBe(model.delete(fold(key)));
            } else {
              wasm.mapSet(argument(key, asString), value);
              model.set(fold(key), value);
            }
          }
          for (const [key, , asString] of changes) {
            expect(!!wasm.mapHas(str(key))).toBe(model.has(fold(key)));
            if (model.has(fold(key)))
              expect(wasm.mapGet(argument(key, !asString))).toBe(model.get(fold(key)));
          }
          const listed = Array.from({ length: wasm.mapSize() }, (_, i) => textOf(wasm.mapKey(i)));
          expect(listed.map(fold).sort()).toEqual([...model.keys()].sort());
        }),
        { numRuns: 40 },
      );
    });

    test("owns its keys, and allocates nothing to find or update one", () => {
      wasm.newMap(IGNORE_ASCII);
      const name = Buffer.from([0x41, 0xff]);
      const key = argument(name, false);
      wasm.mapSet(key, 1);
      new Uint8Array(wasm.memory.buffer)[wordsOf(key)[0]] = 0x61;
      wasm.__collect();
      expect(allocationsIn(() => wasm.mapSet(key, wasm.mapGet(key) + 1))).toBe(0);
      expect([wasm.mapGet(key), bytesOf(wasm.mapKey(0))]).toEqual([2, name]);
      expect(() => wasm.mapGet(str([0x61, 0xfe]))).toThrow('the map has no key "a\ufffd"');
    });
  });
});
