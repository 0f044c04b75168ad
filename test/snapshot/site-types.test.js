import { decodeSnapshot, encodeSnapshot, takeSnapshot } from "linmem/snapshot";
import { beforeAll, describe, expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { blocksLeft, compileCases, runnerOf } from "./site-types/builds.js";
import { testBuild } from "./site-types/test-build.js";

testBuild("clang", "cases.c", "-O0 -g");
testBuild("rustc", "cases.rs", "-Copt-level=0");
testBuild("rustc", "cases.rs", "-O");

describe.skipIf(!tool("clang"))("a type from a site", () => {
  let bytes, run;
  beforeAll(async () => {
    bytes = await compileCases("clang", "cases.c", ["-g"]);
    run = runnerOf(bytes);
  });
  const targetOf = ({ fields }, name) => fields.find((field) => field.name === name).type.target;

  test("is marked as inferred, and is the object that variables and other snapshots have", () => {
    const { snapshot, checker } = run("static_array");
    const [node] = blocksLeft(snapshot);
    const slots = [...snapshot.blocks].find(({ name }) => name === "slots");
    expect([node.inferred, slots.inferred]).toEqual(["site", undefined]);
    expect(slots.layout.element.target).toBe(node.layout);
    expect(snapshot.types).toContain(node.layout);
    expect(takeSnapshot(checker).blocks.around(node.address).layout).toBe(node.layout);
  });

  test("points to a struct that another unit defines, also once it is saved", async () => {
    const saved = await encodeSnapshot(run("defined_elsewhere").snapshot);
    const [owner, hidden] = blocksLeft(await decodeSnapshot(saved));
    expect(targetOf(owner.layout, "hidden")).toBe(hidden.layout);
    expect(hidden.layout.size).toBe(20);
  });

  test("points to its own unit's struct where two have one name", () => {
    const [first, second] = blocksLeft(run("namesakes").snapshot);
    expect(targetOf(first.layout, "left")).toBe(first.layout);
    expect(targetOf(second.layout, "right")).toBe(second.layout);
  });

  test("is on the events of the history too", () => {
    const events = [...run("resized").snapshot.history];
    expect(events.filter(({ size }) => size === 8)).toMatchObject([
      { type: "f64", inferred: "site" },
      { type: "f64", inferred: "site", freedAt: expect.anything() },
    ]);
  });

  test("is all that corrupt debug information costs", async () => {
    const [section] = WebAssembly.Module.customSections(
      new WebAssembly.Module(bytes),
      ".debug_info",
    );
    const start = bytes.indexOf(Buffer.from(section));
    const outcomes = new Set();
    for (let at = 0; at < 1200; at += 301) {
      const { snapshot } = runnerOf(Buffer.from(bytes).fill(0xff, start + at, start + at + 2))(
        "wrappers",
      );
      expect(blocksLeft(snapshot).map(({ size }) => size)).toEqual([12, 12]);
      outcomes.add(blocksLeft(snapshot)[0].type);
      await encodeSnapshot(snapshot);
    }
    expect(outcomes).toContain(undefined);
  });
});
