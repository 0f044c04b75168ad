import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeSnapshot, saveSnapshot } from "linmem/snapshot";
import { describe, expect, test } from "vitest";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { soon, useInspector } from "./driver.js";

const PATH = join(ROOT, "test/snapshot/version-1.linmem");
const SHOP = join(ROOT, "test/snapshot/shop.c");
const SNAPSHOT = await decodeSnapshot(readFileSync(PATH));
const [FINDING] = SNAPSHOT.findings;

const marked = ({ page }) => soon(() => page.locator(".excerpt [aria-current]").allTextContents());

function saved(changes) {
  const path = join(scratchDirectory(), "run.linmem");
  saveSnapshot(path, { ...SNAPSHOT, ...changes });
  return path;
}

/** The requests for sources from now on. */
function watchRequests({ page }) {
  const urls = [];
  page.on("request", (request) => request.url().includes("/source?") && urls.push(request.url()));
  return urls;
}

describe.skipIf(!tool("chromium"))("source lines in the inspector", () => {
  const open = useInspector();

  test("a served file shows the access, the free and the allocation, after a reload too", async () => {
    const ui = await open(PATH, { sources: [SHOP] });
    await ui.page.reload();
    await marked(ui).toEqual([
      "25  return sold->price;",
      "24free(sold);",
      "14  Item *item = calloc(1, sizeof(Item));",
    ]);
    await ui.page.getByRole("option", { name: "leak" }).click();
    await marked(ui).toEqual(["14  Item *item = calloc(1, sizeof(Item));"]);
  });

  test("the snapshot's own lines come first, and are shown as text", async () => {
    const lines = ["<img src=x>\u202e"];
    const sources = [{ file: FINDING.stack[0].file, line: 25, lines }];
    const ui = await open(saved({ sources }), { sources: [SHOP] });
    await marked(ui).toEqual(["25<img src=x>\\u202e", expect.anything(), expect.anything()]);
  });

  test("a source that is not at hand gets one line, which says why", async () => {
    const hints = ({ page }) => soon(() => page.locator(".no-source").allInnerTexts());
    await hints(await open(PATH)).toEqual([expect.stringContaining("--source DIR")]);
    const directory = scratchDirectory();
    const ui = await open(PATH, { sources: [directory] });
    await hints(ui).toEqual([expect.stringContaining("shop.c is not among")]);
    writeFileSync(join(directory, "shop.c"), "int x;\n");
    await ui.page.reload();
    await hints(ui).toEqual([expect.stringContaining("shop.c has changed")]);
  });

  test("the field and what freed the block are said, and only once", async () => {
    const block = { ...FINDING.block, freedBy: "arena-reset" };
    const finding = { ...FINDING, field: "Item.price", block };
    const named = { ...finding, kind: "heap-overflow", message: "read of `Item.price`" };
    const ui = await open(saved({ findings: [{ ...finding, message: "read" }, named] }));
    await ui.text(".panel.detail").toMatch(/The field is `Item.price`[^]*its arena was reset/);
    await ui.page.getByRole("option", { name: "heap-overflow" }).click();
    await ui.text(".panel.detail").toMatch(/^read of `Item.price`\s+The block was freed/);
  });

  test("at /, the page says what it lacks, and asks for nothing", async () => {
    const ui = await open(PATH, { sources: [SHOP] });
    await marked(ui).toHaveLength(3);
    const requests = watchRequests(ui);
    await ui.page.goto(new URL("/", ui.page.url()).href);
    await ui.text(".withheld").toMatch(/To see the file .* open the whole URL/);
    await ui.text(".subject.current").toBe("Workbench");
    await ui.drop("dropped.linmem", readFileSync(PATH));
    await ui.text(".panel.detail").toContain("shop.c:25");
    await ui.page.waitForLoadState("networkidle");
    expect([requests, await ui.page.locator(".excerpt, .no-source").count()]).toEqual([[], 0]);
  });

  test("a snapshot saved from the page does not hold the secret", async () => {
    const ui = await open();
    await ui.click("Leak");
    await ui.text(".subject.current").toContain("Leak");
    const [download] = await Promise.all([
      ui.page.waitForEvent("download"),
      ui.click("Save snapshot"),
    ]);
    const { findings } = await decodeSnapshot(readFileSync(await download.path()));
    const { origin, pathname } = new URL(ui.page.url());
    expect(JSON.stringify(findings)).toContain(origin);
    expect(JSON.stringify(findings)).not.toContain(pathname);
  });
});
