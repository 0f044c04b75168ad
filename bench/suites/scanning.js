import { addressOf, attach, u8 } from "linmem";
import { instantiate } from "../build-module.js";

const ASCII = "Pack my box with five dozen liquor jugs. ";
const MIXED = "Grüße aus Köln, привет из Москвы, 東京からこんにちは 🙂. ";

/** @type {import("../measure.js").Comparison[]} */
export default [
  ["strlen of 64 KiB", "length", ASCII],
  ["Validating 64 KiB of ASCII", "firstInvalid", ASCII],
  ["Validating 64 KiB of mixed scripts", "firstInvalid", MIXED],
].map(([title, name, sentence]) => ({
  title,
  unit: "scan",
  goals: [
    {
      subject: "with SIMD",
      baseline: "byte loop",
      faster: 10,
      chart: `${title}: against a byte loop`,
    },
    { subject: "without", baseline: "byte loop" },
  ],

  async prepare({ tiny }) {
    const [size, scans] = tiny ? [1024, 2] : [65_536, 100];
    // It ends in a bad byte and a NUL, so the answer shows that a scan went all the way.
    const bytes = Buffer.alloc(size, " ");
    bytes.write(sentence.repeat(size), 0, size - 2);
    bytes.set([0xff, 0], size - 2);
    const scanner = async (name, ...flags) => {
      const exports = await instantiate("scanning.ts", ...flags);
      const [scan, address] = [exports[name], addressOf(attach(exports).allocSlice(u8, bytes))];
      return () => {
        let sum = 0;
        for (let count = 0; count < scans; count++) sum += scan(address, size);
        return sum;
      };
    };
    return {
      operations: scans,
      contenders: {
        "with SIMD": await scanner(name, "--enable", "simd"),
        without: await scanner(name),
        "byte loop": await scanner(`${name}ByByte`),
      },
    };
  },
}));
