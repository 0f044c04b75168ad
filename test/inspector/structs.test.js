import { describe, expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { soon, useInspector } from "./driver.js";

describe.skipIf(!tool("chromium"))("the structs page", () => {
  const open = useInspector();

  test("padding moves as fields do, and the struct is copied in three languages", async () => {
    const ui = await open(undefined, { permissions: ["clipboard-read", "clipboard-write"] });
    await ui.tab("Structs and casts");
    await ui.text(".total").toBe("32 bytes, align 8, 14 of padding");
    await ui.click("Move alive down");
    await ui.text(".total").toBe("24 bytes, align 8, 6 of padding");
    await ui.text(".picture").toMatch(/^0\s+mass\s+8\s+alive/);
    await ui.click("Move alive up");
    await ui.click("Reorder to 24 bytes");
    await ui.field("packed").check();
    await ui.text(".total").toBe("18 bytes, align 1, 0 of padding");
    for (const [language, line] of [
      ["TypeScript", "mass: f64,"],
      ["C", "double mass;"],
      ["AssemblyScript", "@reprC"],
    ]) {
      await ui.tab(language);
      await ui.click("Copy");
      await soon(() => ui.page.evaluate(() => navigator.clipboard.readText())).toContain(line);
    }
  });

  test("a wrong draft says why, and a right one can be allocated", async () => {
    const ui = await open();
    await ui.tab("Structs and casts");
    await ui.click("Add field");
    await ui.field("The name of field 6").fill("mass");
    await ui.text(".total").toBe("two fields are named mass");
    await ui.field("The name of field 6").fill("extra");
    await ui.click("Remove kind");
    await ui.tab("Memory");
    await ui.field("Struct to allocate").selectOption({ label: "Particle" });
    await ui.click("Add struct");
    await ui.value("Particle.extra").toBe("0");
  });

  test("transmute works both ways, and refuses a wrong size and wrong bits", async () => {
    const ui = await open();
    await ui.tab("Structs and casts");
    await ui.value("To u32").toBe(String(0x3f800000));
    await ui.enter("To u32", "0x78563412");
    await ui.field("From type").selectOption({ label: "Color" });
    await ui.value("From g").toBe(String(0x34));
    await ui.field("To type").selectOption({ label: "f64" });
    await ui.text(".shared .fault").toMatch(/4 bytes.*8/);
    await ui.field("From type").selectOption({ label: "u8" });
    await ui.field("To type").selectOption({ label: "bool" });
    await ui.text(".shared .fault").toContain("18");
    expect(await ui.field("To bool").count()).toBe(0);
  });
});
