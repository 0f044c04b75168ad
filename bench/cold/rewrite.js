// Prints what the first rewrite in a process costs, of the module in the file that it is given.

import { readFileSync } from "node:fs";
import { CheckedModule } from "linmem/check";

/** On Linux, `maxRSS` starts from the size of the parent process, which may be far larger. */
function peakBytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s*(\d+) kB/.exec(readFileSync("/proc/self/status", "utf8"))[1]) * 1024;
}

const bytes = readFileSync(process.argv[2]);
const [start, before] = [performance.now(), process.memoryUsage.rss()];
new CheckedModule(bytes);
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ size: bytes.length, seconds, addedBytes: peakBytes() - before }));
