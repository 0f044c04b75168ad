// Prints what a program can see of the WebAssembly API. The checker must change none of it.

import { readFileSync } from "node:fs";

const { Module, Instance } = WebAssembly;
const bytes = readFileSync("hosted.wasm");
const imports = { host: { log() {} } };
const response = (type = "application/wasm") =>
  new Response(bytes, { headers: { "content-type": type } });

class OwnModule extends Module {}
class OwnInstance extends Instance {
  answer = this.exports.fine();
}

const describeModule = (module) => ({
  is: [module instanceof Module, module instanceof OwnModule, module.constructor === Module],
  imports: Module.imports(module),
  exports: Module.exports(module),
  names: Module.customSections(module, "name").map((section) => section.byteLength),
});
const describeInstance = (instance) => ({
  is: [instance instanceof Instance, instance instanceof OwnInstance],
  constructor: instance.constructor === Instance,
  keys: [Reflect.ownKeys(instance).filter((key) => key !== "exports"), Object.keys(instance)],
  exports: Object.entries(instance.exports).map(([name, value]) => [name, value.length]),
  frozen: [Object.isFrozen(instance.exports), Object.getPrototypeOf(instance.exports)],
  answers: [instance.exports.fine(), instance.answer],
});
const describeBoth = (result) => [
  Object.keys(result),
  describeModule(result.module),
  describeInstance(result.instance),
];

const OBSERVATIONS = {
  properties: () =>
    Object.entries(Object.getOwnPropertyDescriptors(WebAssembly)).map(
      ([key, { value, ...flags }]) => [key, value.name, value.length, flags],
    ),
  Module: () => describeModule(new Module(bytes)),
  Instance: () => describeInstance(new Instance(new Module(bytes), imports)),
  subclasses: () =>
    describeBoth({
      module: new OwnModule(bytes),
      instance: new OwnInstance(new OwnModule(bytes), imports),
    }),
  compile: async () => describeModule(await WebAssembly.compile(new Uint8Array(bytes).buffer)),
  compileStreaming: async () => describeModule(await WebAssembly.compileStreaming(response())),
  instantiate: async () => describeBoth(await WebAssembly.instantiate(bytes, imports)),
  instantiateModule: async () =>
    describeInstance(await WebAssembly.instantiate(new Module(bytes), imports)),
  instantiateStreaming: async () =>
    describeBoth(await WebAssembly.instantiateStreaming(Promise.resolve(response()), imports)),
  reusedBytes: async () => {
    const copy = new Uint8Array(bytes);
    const pending = WebAssembly.instantiate(copy, imports);
    copy.fill(0);
    return describeBoth(await pending);
  },
  withoutNew: () => Module(bytes),
  notBytes: () => WebAssembly.compile("text"),
  notModule: () => new Instance(bytes),
  nothing: () => WebAssembly.instantiate(),
  truncated: () => WebAssembly.instantiate(bytes.subarray(0, 30)),
  truncatedSync: () => new Module(bytes.subarray(0, 30)),
  noImports: () => WebAssembly.instantiate(bytes),
  noImportGroup: () => new Instance(new Module(bytes), {}),
  wrongImport: () => WebAssembly.instantiate(bytes, { host: { log: 1 } }),
  wrongType: () => WebAssembly.compileStreaming(response("text/plain")),
  notResponse: () => WebAssembly.instantiateStreaming(bytes),
  trap: () => new Instance(new Module(bytes), imports).exports.divide(0),
};

for (const [name, observe] of Object.entries(OBSERVATIONS)) {
  let stage = "throws";
  try {
    const result = observe();
    stage = "rejects";
    console.log(name, JSON.stringify(await result));
  } catch (error) {
    console.log(name, stage, error.constructor.name, error.message);
  }
}
