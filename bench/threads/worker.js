// An instance on the shared memory, which calls the export that each message names.

import { parentPort, workerData } from "node:worker_threads";

const { module, memory } = workerData;
const { exports } = new WebAssembly.Instance(module, { env: { memory } });
parentPort.on("message", ([name, ...args]) => parentPort.postMessage(exports[name](...args)));
