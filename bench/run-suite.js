// Measures the comparisons of one suite, and sends each result to `run.js`.

import { promisify } from "node:util";
import { measure } from "./measure.js";

const [name, tiny] = process.argv.slice(2);
const send = promisify(process.send.bind(process));
const { default: comparisons } = await import(`./suites/${name}.js`);
for (const comparison of comparisons)
  await send(await measure(comparison, { tiny: tiny === "true" }));
process.disconnect();
