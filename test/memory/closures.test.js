// The tests of loops and calls again, as under a Content-Security-Policy.

import { disableCodeGeneration } from "linmem";

disableCodeGeneration();

await import("./loops.test.js");
await import("./read-only.test.js");
await import("../calls/pointer-arguments.test.js");
await import("../calls/call-block.test.js");
