import { beforeAll, describe, expect, test } from "vitest";
import { hostValue, leavesOf } from "../differential/samples.js";
import { compileC } from "../support/clang.js";
import { SEED } from "../support/seed.js";
import { tool } from "../support/tools.js";
import { CALLBACK_FLAGS, importBindings, project, writeBindings } from "./project.js";
import { randomLibrary } from "./random-library.js";

const COUNT = 150;

/** The parts of a value that a sample sets: of a union, one member. */
function partsOf(value, sample) {
  if (!sample) return value;
  return leavesOf(sample).map(({ path }) =>
    (path.match(/\w+/g) ?? []).reduce((part, key) => part[key], value),
  );
}
const expected = (sample) => sample && leavesOf(sample).map(hostValue);

/** What happens when a function is called from JavaScript, and what happens from C. */
function bothWays(functions, { name, args, result, callback }) {
  let received;
  const action = (...values) => {
    received = values.map((value, index) => partsOf(value, callback.args[index]));
    return callback.result && hostValue(callback.result);
  };
  functions.take_digest();
  const returned = functions[name](...args.map(hostValue), ...(callback ? [action] : []));
  const fromHost = {
    name,
    digest: functions.take_digest(),
    result: partsOf(returned, result),
    received,
  };
  functions[`${name}_from_c`]();
  const digest = functions.take_digest();
  return [
    fromHost,
    { name, digest, result: expected(result), received: callback?.args.map(expected) },
  ];
}

describe.skipIf(!tool("clang"))("random signatures", () => {
  const { calls, header, source } = randomLibrary(SEED, COUNT);
  let functions;
  beforeAll(async () => {
    const cwd = project({ "random.h": header });
    writeBindings(cwd, ["random.h"]);
    const bytes = compileC(source, ["-w", "-I", cwd, ...CALLBACK_FLAGS]);
    ({ functions } = (await importBindings(cwd)).connect(await WebAssembly.instantiate(bytes)));
  });

  test("give the same answers through the bindings as from C", () => {
    for (const call of calls) {
      const [fromHost, fromC] = bothWays(functions, call);
      expect(fromHost).toEqual(fromC);
    }
  });

  test("one wrong argument changes the answer", () => {
    const call = calls.find(({ args }) => args[0]?.type.kind === "float");
    const args = call.args.with(0, { ...call.args[0], value: call.args[0].value + 1 });
    const [fromHost, fromC] = bothWays(functions, { ...call, args });
    expect(fromHost.digest).not.toBe(fromC.digest);
  });
});
