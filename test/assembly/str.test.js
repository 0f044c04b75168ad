import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { BUILDS } from "./fixture.js";
import {
  EXACT,
  IGNORE_ASCII,
  damagedTexts,
  foldAscii,
  loadStrFixture,
  needles,
  texts,
} from "./str-fixture.js";

const decode = (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
const holds = (...parts) => fc.assert(fc.property(...parts), { numRuns: 300 });

describe.each(BUILDS)("in %s", (_, flags) => {
  let wasm, str, argument, textOf, bytesOf, wordsOf, stringAt, allocationsIn;
  beforeAll(async () => {
    ({ wasm, str, argument, textOf, bytesOf, wordsOf, stringAt, allocationsIn } =
      await loadStrFixture(flags));
  });

  /** Every piece that `next` yields, having checked that none was allocated. */
  function piecesOf(next) {
    const [piece, pieces] = [str(), []];
    const allocations = allocationsIn(() => {
      while (next(piece)) pieces.push(textOf(piece));
    });
    expect(allocations).toBe(0);
    return pieces;
  }

  describe.each([
    ["a Str", false],
    ["a string", true],
  ])("given %s", (_, asString) => {
    test("searches find what Buffer finds", () => {
      holds(texts, needles, fc.nat(130), (text, needle, from) => {
        const [bytes, own, other] = [Buffer.from(text), str(text), argument(needle, asString)];
        expect(wasm.indexOf(own, other, from)).toBe(bytes.indexOf(needle, from));
        expect(wasm.lastIndexOf(own, other)).toBe(bytes.lastIndexOf(needle));
        expect(!!wasm.includes(own, other)).toBe(text.includes(needle));
      });
    });

    test.each([
      [EXACT, (text) => text],
      [IGNORE_ASCII, foldAscii],
    ])("comparisons in mode %i follow the bytes", (mode, fold) => {
      holds(texts, needles, needles, fc.boolean(), (shared, a, b, recase) => {
        const [left, right] = [shared + a, (recase ? shared.toUpperCase() : shared) + b];
        const order = Buffer.compare(Buffer.from(fold(left)), Buffer.from(fold(right)));
        const [own, other] = [str(left), argument(right, asString)];
        expect(wasm.compare(own, other, mode)).toBe(order);
        expect(!!wasm.equals(own, other, mode)).toBe(order === 0);
        expect(!!wasm.startsWith(own, other, mode)).toBe(fold(left).startsWith(fold(right)));
        expect(wasm.hash(own, mode) === wasm.hash(str(right), mode)).toBe(order === 0);
      });
    });

    test("a prefix or suffix is stripped only if it is there", () => {
      holds(texts, needles, (text, affix) => {
        const [front, back, other] = [str(text), str(text), argument(affix, asString)];
        const [starts, ends] = [text.startsWith(affix), text.endsWith(affix)];
        expect(!!wasm.stripPrefix(front, other, EXACT)).toBe(starts);
        expect(!!wasm.stripSuffix(back, other, EXACT)).toBe(ends);
        expect(textOf(front)).toBe(starts ? text.slice(affix.length) : text);
        expect(textOf(back)).toBe(ends ? text.slice(0, text.length - affix.length) : text);
      });
    });

    test("the fields are those of split", () => {
      holds(texts, needles.filter(Boolean), (text, separator) => {
        const [rest, once, head] = [str(text), str(text), str("untouched")];
        const other = argument(separator, asString);
        const [first, ...later] = text.split(separator);
        expect(piecesOf((field) => wasm.nextField(rest, other, field))).toEqual([first, ...later]);
        expect([!!wasm.splitOnce(once, other, head), textOf(head), textOf(once)]).toEqual(
          later.length ? [true, first, later.join(separator)] : [false, "untouched", text],
        );
      });
    });

    test("a split that could never end is refused", () => {
      const text = str("a,b");
      expect(() => wasm.nextField(text, argument("", asString), str())).toThrow("an empty text");
      expect(() => wasm.nextField(text, argument(",", asString), text)).toThrow("into itself");
      expect(textOf(text)).toBe("a,b");
    });
  });

  test("a lone surrogate matches no text", () => {
    expect(wasm.includes(str("🦀\ufffd"), argument("\ud83e", true))).toBe(0);
  });

  test("the hash is FNV-1a", () => {
    expect(wasm.hash(str("foobar"), EXACT) >>> 0).toBe(0xbf9cf968);
  });

  test("lines end at LF or CRLF", () => {
    holds(texts, (text) => {
      const rest = str(text);
      const lines = text.split(/\r?\n/);
      if (lines.at(-1) === "") lines.pop();
      expect(piecesOf((line) => wasm.nextLine(rest, line))).toEqual(lines);
    });
  });

  test.each(["trim", "trimStart", "trimEnd"])("%s agrees with JavaScript's", (name) => {
    holds(damagedTexts, (bytes) => {
      expect(textOf(wasm[name](str(bytes)))).toBe(decode(bytes)[name]());
    });
    const all = Array.from({ length: 0x3100 }, (_, point) => String.fromCodePoint(point));
    const trimmed = all.filter((char) => wordsOf(wasm[name](str(char)))[1] === 0);
    expect(trimmed).toEqual(all.filter((char) => char.trim() === ""));
  });

  test("any bytes are counted, walked and shown as TextDecoder does, and stay as they were", () => {
    holds(damagedTexts, (bytes) => {
      const [text, rest, shown] = [str(bytes), str(bytes), decode(bytes)];
      expect(!!wasm.isUtf8(text)).toBe(isUtf8(bytes));
      expect(wasm.charCount(text)).toBe([...shown].length);
      expect(stringAt(wasm.lossy(text))).toBe(shown);
      const points = [...shown].map((char) => char.codePointAt(0));
      expect([...points, -1].map(() => wasm.nextChar(rest))).toEqual([...points, -1]);
      expect(bytesOf(text)).toEqual(bytes);
    });
  });

  test("slicing never splits a character", () => {
    holds(damagedTexts, fc.nat(40), fc.nat(40), (bytes, start, count) => {
      const shown = decode(bytes);
      const sliced = wasm.sliceChars(str(bytes), start, start + count);
      expect(textOf(sliced)).toBe([...shown].slice(start, start + count).join(""));

      const [head, tail] = [bytes.subarray(0, start), bytes.subarray(start)];
      const isBoundary = start <= bytes.length && decode(head) + decode(tail) === shown;
      const [front, back] = [str(bytes), str(bytes)];
      expect(!!wasm.trySlice(front, 0, start)).toBe(isBoundary);
      expect(!!wasm.trySlice(back, start, bytes.length)).toBe(isBoundary);
      expect([bytesOf(front), bytesOf(back)]).toEqual(isBoundary ? [head, tail] : [bytes, bytes]);
    });
  });

  test("a refusal gives the numbers", () => {
    const text = str("a€b");
    expect(() => wasm.slice(text, 0, 3)).toThrow("0..3: 3 is inside the character at 1");
    expect(() => wasm.slice(text, 2, 5)).toThrow("2..5: 2 is inside the character at 1");
    expect(() => wasm.slice(text, 0, 6)).toThrow("0..6: the length is 5");
    expect(() => wasm.slice(text, -1, 1)).toThrow("-1..1: the length is 5");
    expect(() => wasm.sliceChars(text, 2, 1)).toThrow("characters 2..1");
    expect(() => wasm.byteAt(text, 5)).toThrow("index 5 is out of range: the length is 5");
    expect(textOf(wasm.slice(text, 1, 4))).toBe("€");
    expect(() => wasm.strict(str([0x61, 0xff]))).toThrow("byte 0xff at position 1");
    expect(wasm.tryStrict(str([0x61, 0xff]))).toBe(0);
  });
});
