import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  array,
  attach,
  bits,
  createSandbox,
  enumeration,
  f32,
  struct,
  taggedUnion,
  u16,
  u32,
  u8,
  union,
} from "linmem";
import { check } from "linmem/check";
import { decodeSnapshot, encodeSnapshot, saveSnapshot, takeSnapshot } from "linmem/snapshot";
import { describe, expect, test } from "vitest";
import { withOddName } from "../snapshot/odd-name.js";
import { compileC } from "../support/clang.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { soon, useInspector } from "./driver.js";

const PATH = fileURLToPath(new URL("../snapshot/version-1.linmem", import.meta.url));
const FILE = readFileSync(PATH);

function changed(change) {
  const copy = Buffer.from(FILE);
  change(copy);
  return copy;
}

describe.skipIf(!tool("chromium"))("files in the inspector", () => {
  const open = useInspector();

  test("the served snapshot opens, and a click on a finding goes to its block", async () => {
    const { findings } = await decodeSnapshot(FILE);
    const ui = await open(PATH);
    await ui.text(".panel.detail").toMatch(/read of 8 bytes[^]*Freed at\s+run\s+shop.c:24/i);
    await soon(ui.cursor).toBe(findings[0].address);
    await ui.page.getByRole("option", { name: "leak" }).click();
    await soon(ui.cursor).toBe(findings[1].block.address);
    await ui.field("View as").selectOption({ label: "Item" });
    await ui.value("Item.name").toBe("lost");
    await ui.enter("Go to address", "shelf");
    await ui.click("Follow pointer");
    await ui.value("Item.name").toBe("kept");
    await ui.click("Step back");
    await ui.text(".behind").toContain("The bytes are the latest");
  });

  test("a file that cannot be opened says why, and what was open stays open", async () => {
    const ui = await open();
    await ui.drop("good.linmem", FILE);
    await ui.status().toBe("Opened good.linmem.");
    for (const [bytes, message] of [
      [FILE.subarray(0, 1000), "is truncated"],
      [changed((file) => (file[600] ^= 1)), "is corrupt"],
      [changed((file) => file.writeBigUInt64LE(2n ** 40n, 24)), "is too large"],
      [changed((file) => file.writeUInt32LE(99, 8)), "upgrade linmem"],
      [Buffer.from("hello"), "neither a linmem snapshot nor a WebAssembly module"],
      [Buffer.from("\0asm\x01\0\0\0\x01\x7f"), "the module"],
      [Buffer.alloc(0), "the file is empty"],
    ]) {
      await ui.drop("bad", bytes);
      await ui.status().toMatch(new RegExp(`^Error: bad: .*${message}`));
      await ui.text(".subject.current").toContain("good.linmem");
    }
    await ui.rows("Findings").toHaveLength(2);
  });

  test("a large snapshot is expanded by workers, which notice damage too", async () => {
    const heap = attach(new WebAssembly.Memory({ initial: 640 }));
    const addresses = [0x100, 0x1000100, 0x27ffffc];
    for (const address of addresses) heap.write(u32, address, address);
    const file = await encodeSnapshot(takeSnapshot(heap));
    const ui = await open();
    await Promise.all([ui.page.waitForEvent("worker"), ui.drop("large", file)]);
    await ui.status().toBe("Opened large.");
    for (const address of addresses) {
      await ui.enter("Go to address", String(address));
      await ui.value("As u32").toBe(String(address));
    }
    file[file.length >> 1] ^= 0x55;
    await ui.drop("damaged", file);
    await ui.status().toContain("is corrupt");
    await soon(() => ui.page.workers()).toEqual([]);
  });

  test.skipIf(!tool("clang"))("a module shows its types and static data", async () => {
    const source = readFileSync(join(PATH, "../shop.c"), "utf8");
    const ui = await open();
    await ui.drop("shop.wasm", compileC(source, ["-g"]));
    await ui.field("Filter types").fill("item");
    await ui
      .text(".panel.detail")
      .toMatch(/name\s+char\[10\]\s+10\s+6 bytes of padding\s+16\s+price/);
    await ui.enter("Go to address", "special");
    await ui.value("Item.price").toBe("12.5");
  });

  test("bit-fields, enums, unions, tagged unions and flexible arrays are edited in place", async () => {
    const Mixed = struct("Mixed", {
      low: bits(u8, 3),
      high: bits(u8, 5),
      mode: enumeration("Mode", u8, { Idle: 0, Busy: 1 }),
      either: union("Either", { whole: u32, real: f32 }),
      shape: taggedUnion("Shape", { None: {}, Circle: { radius: f32 } }),
      tail: array(u16),
    });
    const { heap } = await createSandbox();
    heap.alloc(Mixed, { high: 31, tail: Array.from({ length: 20 }, (_, index) => index) });
    const ui = await open();
    await ui.drop("mixed.linmem", await encodeSnapshot(takeSnapshot(heap)));
    await ui.enter("Mixed.low", "5");
    await ui.selected().toBe("fd");
    await ui.enter("Mixed.mode", "Busy");
    await ui.selected().toBe("01");
    await ui.enter("Mixed.either.real", "1");
    await ui.value("Mixed.either.whole").toBe(String(0x3f800000));
    await ui.enter("Mixed.shape.tag", "1");
    await ui.value("Mixed.shape.radius").toBe("0");
    await ui.page.getByRole("button", { name: "tail" }).click();
    await ui.click("12 more…");
    await ui.value("Mixed.tail[15]").toBe("15");
  });

  test("of nested unions, only one member at each level opens by itself", async () => {
    let type = union("U", { value: u32 });
    for (let level = 0; level < 40; level++) type = union("U", { a: type, b: type });
    const { heap } = await createSandbox();
    heap.alloc(type);
    const ui = await open();
    await ui.drop("unions.linmem", await encodeSnapshot(takeSnapshot(heap)));
    await ui.value(`U${".a".repeat(40)}.value`).toBe("0");
    expect(await ui.page.locator(".row").count()).toBeLessThan(200);
  });

  test("names and strings from a file are shown as text", async () => {
    const markup = "<img src=x onerror=console.error(1)>";
    const { heap } = await createSandbox();
    heap.alloc(struct(`${markup}\u202e`, { [markup]: u8 }));
    heap.allocCString(markup);
    const path = join(scratchDirectory(), `'&$&<b>.linmem`);
    saveSnapshot(path, { ...takeSnapshot(heap), notes: [markup] });
    const ui = await open(path);
    await ui.text(".note").toBe(markup);
    await ui.text(".place strong").toBe(`${markup}\\u202e`);
    await ui.text(".subject.current").toContain(`'&$&<b>.linmem`);
    expect(await ui.page.locator("img, b").count()).toBe(0);
  });

  test("a function whose name has a line break is shown whole, with its callers", async () => {
    const { instance, checker } = await check(withOddName("two\nrows"));
    instance.exports.odd();
    const ui = await open();
    await ui.drop("odd.linmem", await encodeSnapshot(takeSnapshot(checker)));
    await ui.status().toBe("Opened odd.linmem.");
    await ui.text(".panel.detail").toMatch(/two\\u000arows\s+0x\w+\s+caller/);
  });

  test("a snapshot saved from the page has the edits", async () => {
    const ui = await open();
    await ui.enter("Player.name", "edited");
    const [download] = await Promise.all([
      ui.page.waitForEvent("download"),
      ui.click("Save snapshot"),
    ]);
    const { memory, history } = await decodeSnapshot(readFileSync(await download.path()));
    expect(download.suggestedFilename()).toBe("Workbench.linmem");
    expect([Buffer.from(memory).includes("edited"), history.length]).toEqual([true, 12]);
  });
});
