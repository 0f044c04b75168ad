import { describe, expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { soon, useInspector } from "./driver.js";

describe.skipIf(!tool("chromium"))("the memory page", () => {
  const open = useInspector();

  test("it opens populated, fits 1280×720, and marks fields, padding and terminators", async () => {
    const ui = await open();
    const health = await ui.cursor();
    await ui.value("Player.health").toBe("87.5");
    await ui.selected().toBe("00 00 af 42");
    const roles = [-4, -3, 0, 4, 9].map((offset) => ui.byte(health + offset).getAttribute("class"));
    expect((await Promise.all(roles)).map((classes) => classes.split(" ")[0])).toEqual([
      "flag",
      "padding",
      "float",
      "text",
      "terminator",
    ]);
    await ui
      .text(".float-bits")
      .toMatch(/sign\s+0\s+\+\s+exponent\s+10000101\s+2\^6\s+mantissa\s+0101111/);
    expect(await ui.field("Colour #3b82f6ff").isVisible()).toBe(true);
    const { width, height } = await ui.page.locator(".app").boundingBox();
    expect([width, height]).toEqual([1280, 720]);
    expect(await ui.grid.getByRole("row").count()).toBeLessThan(25);
  });

  test("editing a field changes the bytes, and editing bytes changes the field", async () => {
    const ui = await open();
    const health = await ui.cursor();
    await ui.enter("Player.health", "1");
    await ui.selected().toBe("00 00 80 3f");
    expect(await ui.grid.locator(".bytes .changed").allInnerTexts()).toEqual(["80", "3f"]);
    await ui.byte(health + 3).click();
    await ui.press("b", "f");
    await ui.value("Player.health").toBe("-1");
    await soon(ui.cursor).toBe(health + 4);
    await ui.enter("As u16", "0x4241");
    await ui.value("Player.name").toBe("ABout");
  });

  test("a value that does not fit is refused, and changes nothing", async () => {
    const ui = await open();
    await ui.enter("Player.team", "256");
    await ui.status().toContain("cannot write 256 to Player.team");
    await ui.enter("Player.name", "much too long");
    await ui.status().toContain("8 fit");
    await ui.field("Player.name").press("Escape");
    await ui.value("Player.name").toBe("scout");
    await ui.value("Player.team").toBe("2");
  });

  test("the keyboard moves, selects, follows a pointer and goes back", async () => {
    const ui = await open();
    const health = await ui.cursor();
    await ui.press("ArrowDown", "ArrowDown", "End", "ArrowLeft");
    await soon(ui.cursor).toBe(health + 42);
    await ui.press("Enter");
    await ui.value("char[19]").toBe("first in, last out");
    await ui.press("Backspace");
    await soon(ui.cursor).toBe(health + 42);
    await ui.press("]", "Shift+ArrowRight", "Shift+ArrowRight");
    await ui.selected().toBe("66 69 72");
    await ui.press("Control+End");
    await ui.text("#byte-65535").toBe("00");
    await ui.press("Enter");
    await ui.status().toContain("Error");
  });

  test("it goes to an address, and finds text and bytes", async () => {
    const ui = await open();
    await ui.press("g");
    await ui.page.keyboard.type("0x1f40\n");
    await soon(ui.cursor).toBe(0x1f40);
    await ui.enter("Go to address", "0x10000");
    await ui.status().toContain("0x10000 is outside this memory of 64 KiB");
    await ui.enter("Search", "にち");
    await ui.selected().toBe("e3 81 ab e3 81 a1");
    await ui.field("Search for").selectOption("bytes");
    await ui.enter("Search", "ff 80 20");
    await ui.status().toContain("from the start");
    await ui.value("Color.g").toBe("128");
    await ui.enter("Search", "ff 8");
    await ui.status().toContain("not bytes in hex");
  });

  test("the wheel and the scroll bar move through the rows", async () => {
    const ui = await open();
    const first = () => ui.grid.getByRole("rowheader").first().innerText();
    await ui.grid.evaluate((grid) => grid.scrollTo(0, 0));
    await soon(first).toBe("00000000");
    await ui.grid.hover();
    await ui.page.mouse.wheel(0, 200);
    await soon(first).toBe("000000a0");
  });

  test("any address can be viewed as any type", async () => {
    const ui = await open();
    await ui.field("View as").selectOption({ label: "Complex32" });
    await ui.value("Complex32.real").toBe("87.5");
    const imag = ui.byte((await ui.cursor()) + 4);
    expect(await imag.getAttribute("title")).toBe("Complex32.imag: f32");
  });

  test("the map zooms from the whole memory to single bytes, and a click selects", async () => {
    const ui = await open();
    const map = ui.page.getByRole("img", { name: "Blocks and regions" });
    const pictures = new Set([await map.evaluate((canvas) => canvas.toDataURL())]);
    await ui.click("All");
    await soon(() => ui.field("Shown").innerText()).toBe("64 KiB of 64 KiB");
    await map.click();
    await ui.text(".place").toContain("stack");
    pictures.add(await map.evaluate((canvas) => canvas.toDataURL()));
    await ui.click("Back");
    for (let times = 0; times < 14; times++) await map.press("+");
    await soon(() => ui.field("Shown").innerText()).toBe("8 B of 64 KiB");
    await ui.text(".place").toContain("Player");
    expect(pictures.add(await map.evaluate((canvas) => canvas.toDataURL())).size).toBe(3);
  });

  test("the workbench allocates, frees, resets and grows", async () => {
    const ui = await open();
    await ui.enter("String to allocate", "hi 🦀");
    await ui.selected().toBe("68 69 20 f0 9f a6 80 00");
    await ui.text(".facts").toMatch(/9 allocs, 1 free/);
    await ui.click("Free block");
    await ui.text(".facts").toMatch(/9 allocs, 2 frees/);
    await ui.field("In the arena").check();
    await ui.click("Add struct");
    await ui.value("Rect.width").toBe("10");
    await ui.click("Add bytes");
    await ui.text(".facts").toContain("168 of 256 B used");
    await ui.click("Free block");
    await ui.status().toContain("an arena frees nothing singly");
    await ui.click("Reset arena");
    await ui.text(".facts").toContain("0 of 256 B used");
    await ui.click("Grow memory");
    await ui.text(".facts").toContain("128 KiB, 2 pages");
    await ui.enter("Bytes to allocate", "-1");
    await ui.status().toContain('not "-1"');
  });

  test("the timeline steps through the blocks and the bytes as they were", async () => {
    const ui = await open();
    await ui.tab("Sites");
    await ui.rows("Sites").toContainEqual(expect.stringMatching(/^Node, malloc\s+×2\s+16 B$/));
    await ui.click("First step");
    await ui.text(".sidebar").toContain("No block is live");
    await ui.click("Step forward");
    await ui.text(".event").toMatch(/1\/12 allocated Player/);
    await ui.field("Step").press("ArrowRight");
    await ui.text(".timeline .legend").toMatch(/67 B\s+2 blocks/);
    await ui.enter("char[19]", "no");
    await ui.status().toContain("the past cannot be edited");
    await ui.click("Last step");
    await ui.text(".event").toMatch(/12\/12 freed u8\[48\]/);
  });

  test("each scene shows its point, and leaves the workbench as it was", async () => {
    const ui = await open();
    await ui.enter("Player.team", "9");
    await ui.click("Padding");
    await ui.value("Loose.port").toBe("8080");
    expect(await ui.grid.locator(".bytes .padding").count()).toBe(16);
    await ui.click("Arena reset");
    await ui.text(".facts").toContain("11 of 256 B used");
    await ui.click("Fragmentation");
    await ui.text(".facts").toContain("17 allocs, 8 frees");
    await ui.click("Leak");
    await ui.text(".panel.detail").toContain("72 bytes in 3 blocks that nothing points to");
    await ui.value("Order.id").toBe("4");
    await ui.click("Use after free");
    await ui.rows("Findings").toEqual([expect.stringMatching(/use-after-free\s+faults.ts:49/)]);
    await ui.text(".place").toContain("freed");
    await ui.click("Close Use after free");
    await ui.value("Player.team").toBe("9");
  });

  test("the theme follows the system until it is chosen", async () => {
    const ui = await open(undefined, { colorScheme: "dark" });
    const theme = () => ui.page.locator("html").getAttribute("data-theme");
    expect(await theme()).toBe("dark");
    await ui.click("Light theme");
    await ui.page.reload();
    await soon(theme).toBe("light");
  });
});
