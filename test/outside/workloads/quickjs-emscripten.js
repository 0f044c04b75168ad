import { getQuickJS } from "quickjs-emscripten";

const QuickJS = await getQuickJS();
const vm = QuickJS.newContext(); // must be released

const log = vm.newFunction("log", (...values) => console.log(...values.map(vm.dump)));
vm.setProp(vm.global, "log", log);
log.dispose();

const result = vm.evalCode(`
  const counts = new Map();
  let text = "";
  for (let i = 0; i < 5000; i++) text += (i * i % 1009).toString(36) + " ";
  for (const [word] of text.matchAll(/\\w+/g)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const ranked = [...counts].sort(([a, m], [b, n]) => n - m || a.localeCompare(b));
  log(ranked.length, "words", JSON.parse(JSON.stringify(ranked.slice(0, 3))));

  for (let i = 0; i < 2000; i++) {
    const cycle = { bytes: new Uint8Array(i) };
    cycle.self = cycle;
  }
  String(3n ** 200n)`);
const power = vm.unwrapResult(result);
console.log(vm.getString(power));
power.dispose();

const { error } = vm.evalCode("null.field");
console.log(vm.dump(error).message);
error.dispose();

if (process.argv[2] !== "forget") vm.dispose();
