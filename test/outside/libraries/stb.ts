// Encodes a PNG through a write callback, and decodes it again. No signature is written here.

import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";
import { u8 } from "linmem";
import { STBI_rgb, connect } from "./stb-bindings.js";

const wasi = new WASI({ version: "preview1" });
const bytes = readFileSync(new URL("stb.wasm", import.meta.url));
const { instance } = await WebAssembly.instantiate(bytes, {
  wasi_snapshot_preview1: wasi.wasiImport,
});
wasi.initialize(instance);

const { heap, functions: stb } = connect(instance, {
  overrides: { stbi_load_from_memory: { x: "out", y: "out", channels_in_file: "out" } },
});

const [WIDTH, HEIGHT] = [64, 48];
const pixels = Uint8Array.from({ length: WIDTH * HEIGHT * 3 }, (_, index) => (index * index) >> 5);
const pieces: Uint8Array[] = [];
function write(_context: number, data: number, size: number): void {
  pieces.push(heap.slice(u8, data, size).toTypedArray(new Uint8Array(size)));
}
stb.stbi_write_png_to_func(write, null, WIDTH, HEIGHT, 3, pixels, 0);

const png = Buffer.concat(pieces);
const [address, ...shape] = stb.stbi_load_from_memory(png, png.length, STBI_rgb);
console.log(png.toString("latin1", 1, 4), shape.join(" "));
const decoded = heap.adoptSlice(u8, address, pixels.length, { free: stb.stbi_image_free });
console.log(decoded.toArray().every((value, index) => value === pixels[index]));
if (process.argv[2] !== "forget") heap.free(decoded);

const [failed] = stb.stbi_load_from_memory(png.subarray(1), 20, STBI_rgb);
console.log(failed, stb.stbi_failure_reason());
