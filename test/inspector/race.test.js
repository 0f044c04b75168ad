import { describe, expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { soon, useInspector } from "./driver.js";

describe.skipIf(!tool("chromium"))("arena against GC", () => {
  const open = useInspector();
  const progress = (ui) => soon(() => ui.field("Progress").innerText());
  const picture = (ui, name) =>
    ui
      .field(name)
      .locator("canvas")
      .evaluate((canvas) => canvas.toDataURL());

  async function openRace() {
    const ui = await open();
    await ui.tab("Arena against GC");
    return ui;
  }

  test("each workload runs to its end, and is charted", async () => {
    const ui = await openRace();
    await ui.field("Length").selectOption("60");
    await ui.field("Objects a frame").selectOption("8191");
    for (const workload of ["points", "tree", "packets"]) {
      await ui.field("Workload").selectOption(workload);
      await progress(ui).toBe("ready, frame 0 of 60");
      const before = [await picture(ui, "Throughput"), await picture(ui, "Frame time")];
      await ui.click("Start");
      await progress(ui).toBe("finished, frame 60 of 60");
      const rows = await ui.field("Standings").locator("tbody tr").allInnerTexts();
      expect(rows).toHaveLength(4);
      for (const row of rows) expect(row).toMatch(/M\/s\s+[\d.]+×(\s+[\d.]+ [µm]s){3}\s.*iB$/);
      expect(await picture(ui, "Throughput")).not.toBe(before[0]);
      expect(await picture(ui, "Frame time")).not.toBe(before[1]);
    }
  });

  test("a long race is stepped, paused, restarted and stopped, and the page stays in use", async () => {
    const ui = await openRace();
    await ui.field("Length").selectOption("60000");
    await ui.page.getByLabel("long-lived").check();
    await ui.click("Step");
    await ui.click("Step");
    await progress(ui).toBe("paused, frame 2 of 60000");
    await ui.text("tbody tr:first-child td:last-child").toMatch(/^\d\d(\.\d)? MiB/);
    await ui.click("Resume");
    await progress(ui).toMatch(/^running, frame \d\d+/);

    await ui.tab("Memory");
    await ui.enter("Go to address", "0x40");
    await soon(ui.cursor).toBe(0x40);
    await ui.tab("Arena against GC");

    await ui.click("Pause");
    await progress(ui).toMatch(/^paused/);
    await ui.click("Restart");
    await progress(ui).toMatch(/^running/);
    await ui.click("Stop");
    await progress(ui).toMatch(/^stopped/);
    await soon(() => ui.page.workers()).toEqual([]);
    await ui.click("Step");
    await progress(ui).toBe("paused, frame 1 of 60000");
  });
});
