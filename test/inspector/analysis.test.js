import { join } from "node:path";
import { pointer, struct } from "linmem";
import { saveSnapshot } from "linmem/snapshot";
import { beforeAll, describe, expect, test } from "vitest";
import { madeUp, to } from "../snapshot/made-up.js";
import { lineOf, storeSnapshots } from "../snapshot/store.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { soon, useInspector } from "./driver.js";

const CACHE_ROW = new RegExp(
  `^remember main.c:${lineOf("calloc(")}\\s+held by cache.buckets\\[\\d\\]`,
);

describe.skipIf(!tool("chromium") || !tool("clang"))("the analysis in the page", () => {
  const open = useInspector();
  const directory = scratchDirectory();
  const path = (name) => join(directory, `${name}.linmem`);
  const rowsOf = (ui, table) => soon(() => ui.field(table).locator("tbody tr").allInnerTexts());
  let store;
  beforeAll(async () => {
    store = await storeSnapshots();
    for (const [name, snapshot] of Object.entries(store)) saveSnapshot(path(name), snapshot);
  });

  test("a leaked list is typed and traced to its line as it opens", async () => {
    const ui = await open(path("leaked"));
    await ui.text(".place").toMatch(/^Node\s+inferred/);
    await ui.value("Node.key").toBe("1");
    await ui
      .rows("Findings")
      .toEqual([expect.stringContaining(`main.c:${lineOf("malloc(sizeof *node)")}`)]);
    await ui.text(".held-by").toMatch(/It is lost[^]*in 80 blocks/);

    await ui.tab("Holders");
    const lost = ui.page.getByRole("group", { name: /^Lost/ });
    await soon(() => lost.innerText()).toMatch(
      /lost Node.*key: 1[^]*name C string.*"node 1"[^]*next Node.*key: 2/,
    );
    await lost.getByRole("button", { name: /key: 3$/ }).click();
    await ui.text(".path").toMatch(/^Node at 0x\w+ → next ×2$/);
    await ui.field("Pointers to it").getByRole("button", { name: "next" }).click();
    await ui.value("Node.key").toBe("2");

    await ui.tab("Types");
    await ui
      .rows("Live types")
      .toEqual(
        [/^Entry\s+×210/, /^Node\s+×43/, /^C string\s+×43/].map((row) =>
          expect.stringMatching(row),
        ),
      );
  });

  test("a growing cache is the first row between two files, with its path from a static", async () => {
    const ui = await open(path("early"));
    await ui.page.locator("[type=file]").setInputFiles(path("late"));
    await ui.status().toBe("Opened late.linmem.");
    await ui.tab("Growth");
    await rowsOf(ui, "By site").toEqual([expect.stringMatching(CACHE_ROW)]);
    await rowsOf(ui, "By type").toEqual([expect.stringMatching(/^Entry\s+inferred\s+\+200\s/)]);
    await ui.field("By site").getByRole("button").click();
    await ui.text(".path").toMatch(/^cache.buckets\[\d\]/);

    await ui.click("Close early.linmem");
    await rowsOf(ui, "By type").toContainEqual(
      expect.stringMatching(/^Entry\s+inferred\s+\+210\s/),
    );
  });

  test("two moments of the timeline are compared, and the flame graph follows the step", async () => {
    const ui = await open(path("leaked"));
    for (let step = 0; step < 4; step++) await ui.click("Step back");
    await ui.click("Mark");
    await ui.text("[aria-label=Change]").toBe("0 B, 0 blocks");
    await ui.click("Last step");
    await rowsOf(ui, "By type").toEqual(
      [/^Node.*\s\+2\s/, /^C string.*\s\+2\s/].map((row) => expect.stringMatching(row)),
    );

    await ui.tab("Flame graph");
    const frame = (name) => ui.field("Flame graph").getByRole("button", { name });
    const widthOf = async (name) => (await frame(name).boundingBox()).width;
    expect((await widthOf(/^remember /)) / (await widthOf(/^all /))).toBeCloseTo(11760 / 12608, 1);
    await frame(/^lose 791 B/).click();
    await soon(async () => (await widthOf(/^lose 791 B/)) / (await widthOf(/^all /))).toBeCloseTo(
      1,
    );
    await ui.click("First step");
    await ui.text(".view").toBe("No byte is live.");
  });

  test("a large snapshot is analysed by a worker, and again after an edit", async () => {
    const Link = struct("Link", { next: pointer(() => Link) });
    const links = Array.from({ length: 5000 }, (_, nth) => ({
      words: [nth < 4999 ? to(nth + 2) : 0],
    }));
    const { snapshot } = madeUp([
      { name: "head", layout: pointer(Link), words: [to(1)] },
      ...links,
    ]);
    saveSnapshot(path("large"), snapshot);
    const ui = await open(path("large"));
    await ui.text(".held-by").toMatch(/head[^]*in 5,000 blocks/);
    const worker = ui.page.waitForEvent("worker");
    await ui.enter("Link.next", "0");
    await worker;
    await ui.text(".held-by").toMatch(/in 1 block\./);
  });

  test("at 1,024 pixels no view is wider than its place", async () => {
    const ui = await open(path("leaked"), { viewport: { width: 1024, height: 700 } });
    for (const view of ["Bytes", "Holders", "Growth", "Flame graph"]) {
      await ui.tab(view);
      const overflows = await ui.page
        .locator("html, .centre, .centre .bar, .view, .values")
        .evaluateAll((all) =>
          all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.className),
        );
      expect(overflows, view).toEqual([]);
    }
  });
});
