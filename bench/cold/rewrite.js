// Prints how many milliseconds the first rewrite in a process takes.

import { CheckedModule } from "linmem/check";
import { sqliteBytes } from "../sqlite.js";

const bytes = sqliteBytes();
const start = performance.now();
new CheckedModule(bytes);
console.log(String(performance.now() - start));
