// Prints the milliseconds that a new process takes to import linmem and create a sandbox.

const start = performance.now();
const { createSandbox } = await import("linmem");
await createSandbox();
console.log(performance.now() - start);
