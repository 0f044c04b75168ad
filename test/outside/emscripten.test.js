// Programs that emcc builds, run through their own JavaScript.

import { beforeAll, describe, test } from "vitest";
import { PUSH } from "../check/differential/fixed-programs.js";
import { EMSCRIPTENS } from "../support/emcc.js";
import { outputOf } from "../support/processes.js";
import { tool } from "../support/tools.js";
import { FAULTY, scriptFor } from "./emscripten-programs.js";
import { NODES } from "./installed.js";
import { leaksAtMarkedLine, outline, runChecked } from "./run-checked.js";

const COUNTER = `
  #include <emscripten/bind.h>
  #include <string>
  #include <vector>
  using namespace emscripten;

  struct Range { int low, high; };

  class Counter {
    std::string name_;
    std::vector<int> values_;
   public:
    explicit Counter(std::string name) : name_(name) {}
    void add(int value) { values_.push_back(value); }
    int count() const { return values_.size(); }
    Range range() const { return { values_.front(), values_.back() }; }
    std::string name() const { return name_; }
    void rename(std::string name) { name_ = name; }
  };

  EMSCRIPTEN_BINDINGS(counter) {
    value_object<Range>("Range").field("low", &Range::low).field("high", &Range::high);
    class_<Counter>("Counter")
      .constructor<std::string>()
      .function("add", &Counter::add)
      .function("count", &Counter::count)
      .function("range", &Counter::range)
      .property("name", &Counter::name, &Counter::rename);
  }`;
const USE_COUNTER = `
  const counter = new module.Counter("a name too long to be stored inline"); // must be released
  for (let value = 1; value <= 100; value++) counter.add(value);
  counter.name += "!";
  console.log(counter.name, counter.count(), JSON.stringify(counter.range()));
  if (process.argv[2] !== "forget") counter.delete();`;

const USE_PUSH = `
  let squares = 0;
  for (let n = 0; n < 5; n++) squares = module._push(squares, n);
  console.log(module.HEAP32.subarray(squares / 4, squares / 4 + 5).join());
  module._free(squares);`;

const GREET = `
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>
  int main(void) {
    char *text = strdup("hello");
    puts(text);
    free(text);
  }`;

const isInMain = ({ file }) => file?.endsWith("main.c");

const onEachNode = (name, body) =>
  test.concurrent.for(Object.entries(NODES))(`${name}, on %s`, ([, node], { expect }) =>
    body(node, expect),
  );

for (const compiler of EMSCRIPTENS)
  describe.skipIf(!tool(compiler))(`built by ${compiler}`, () => {
    describe.each(["-O0", "-O2"])("an embind class at %s", (level) => {
      let script;
      beforeAll(async () => {
        script = await scriptFor(compiler, "main.cpp", COUNTER, [level, "--bind"], USE_COUNTER);
      });

      onEachNode("leaks nothing by being registered", async (node, expect) => {
        const { status, stdout, report } = await runChecked(node, script);
        expect(stdout).toBe('a name too long to be stored inline! 100 {"low":1,"high":100}\n');
        expect(outline([...report.findings, ...(report.possiblyLost ?? [])])).toEqual([]);
        expect([status, report.heapChecked]).toEqual([0, true]);
      });

      onEachNode("has an instance that is not deleted as its one leak", async (node, expect) => {
        const { report } = await runChecked(node, script, "forget");
        expect(outline(report.findings)).toHaveLength(1);
        expect(leaksAtMarkedLine(report, script)).toMatchObject([{ count: 1 }]);
      });
    });

    describe.each(["dlmalloc", "emmalloc"])("a function that wraps %s's realloc", (allocator) => {
      let script;
      beforeAll(async () => {
        const flags = ["-O2", `-sMALLOC=${allocator}`, "-sEXPORTED_FUNCTIONS=_push,_malloc,_free"];
        // Emscripten 4 keeps its views of the memory to itself.
        if (compiler === "emcc4") flags.push("-sEXPORTED_RUNTIME_METHODS=HEAP32");
        script = await scriptFor(compiler, "main.c", PUSH, flags, USE_PUSH);
      });

      onEachNode("still does its own work", async (node, expect) => {
        const { stdout, report } = await runChecked(node, script);
        expect(stdout).toBe("0,1,4,9,16\n");
        expect([outline(report.findings), report.heapChecked]).toEqual([[], true]);
      });
    });

    describe.each(["-O0", "-O0 -g", "-O2"])("a faulty program at %s", (flags) => {
      let script;
      beforeAll(async () => {
        script = await scriptFor(compiler, "main.c", FAULTY, flags.split(" "));
      });

      onEachNode("has each of its faults found, and prints the same", async (node, expect) => {
        const { status, stdout, report } = await runChecked(node, script);
        expect([status, stdout, report.heapChecked]).toEqual([1, "done\n", true]);
        expect(report.findings).toMatchObject([
          { kind: "heap-overflow", block: { size: 10 } },
          { kind: "use-after-free", block: { size: 10 } },
          { kind: "leak", size: 42 },
        ]);
        const lines = report.findings.map(({ stack }) => stack.find(isInMain)?.line);
        expect(lines).toEqual(
          flags.includes("-g") ? [7, 9, 10] : [undefined, undefined, undefined],
        );
      });
    });
  });

// Emscripten 4 would first have to build a second C library for this.
describe.skipIf(!tool("emcc"))("built by emcc", () => {
  describe.each(["-O0", "-O2"])("a program with AddressSanitizer at %s", (level) => {
    let script;
    beforeAll(async () => {
      script = await scriptFor("emcc", "main.c", GREET, [level, "-fsanitize=address"]);
    });

    onEachNode("is left alone, and the report says why", async (node, expect) => {
      const { status, stdout, report } = await runChecked(node, script);
      expect(stdout).toBe(await outputOf([node, script]));
      expect([stdout, status, outline(report.findings)]).toEqual(["hello\n", 0, []]);
      expect(report.modules).toMatchObject([{ checked: [] }]);
      expect(report.heapChecked).toBe(false);
      expect(report.unchecked.map(({ reason }) => reason).join()).toMatch(/sanitize/i);
    });
  });
});
