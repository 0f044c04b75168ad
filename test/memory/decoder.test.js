import { attach } from "linmem";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.unstubAllGlobals());

test.each([
  ["strict text", 2 ** 24, {}],
  ["lossy text", 2 ** 24, { lossy: true }],
])("no one TextDecoder is given 2 GiB of %s", (_, size, options) => {
  const decoders = [];
  vi.stubGlobal(
    "TextDecoder",
    class {
      total = 0;
      constructor(encoding, settings) {
        decoders.push(Object.assign(this, settings));
      }
      decode({ byteLength }) {
        this.total += byteLength;
        return "";
      }
    },
  );
  const text = attach(new WebAssembly.Memory({ initial: size / 65536 })).str(0, size);
  for (let decoded = 0; decoded < 2 ** 32; decoded += size) text.toString(options);

  expect(decoders.reduce((sum, { total }) => sum + total, 0)).toBe(2 ** 32);
  expect(decoders.length).toBeLessThan(10);
  for (const decoder of decoders) {
    expect(decoder.total).toBeLessThan(2 ** 31);
    expect(decoder).toMatchObject({ fatal: !options.lossy, ignoreBOM: true });
  }
});
