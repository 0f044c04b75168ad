import { attach, deref, readLayouts } from "linmem";
import { expect, test } from "vitest";
import { compileRust } from "../support/rustc.js";
import { tool } from "../support/tools.js";

const SOURCE = `
pub struct Song { pub title: &'static str, pub beats: &'static [u16] }
static SONG: Song = Song { title: "Für Elise", beats: &[3, 8, 500] };
#[no_mangle] pub extern "C" fn song() -> &'static Song { &SONG }`;

test.skipIf(!tool("rustc"))("deref follows Rust's &str and &[T]", async () => {
  const bytes = compileRust(SOURCE);
  const { instance } = await WebAssembly.instantiate(bytes);
  const song = attach(instance).view((await readLayouts(bytes)).Song, instance.exports.song());
  expect(String(deref(song, "title"))).toBe("Für Elise");
  expect(deref(song, "beats").toArray()).toEqual([3, 8, 500]);
});
