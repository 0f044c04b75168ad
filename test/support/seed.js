import fc from "fast-check";

/** Property tests see the same cases on every run. Set LINMEM_SEED to try others. */
export const SEED = Number(process.env.LINMEM_SEED ?? 20_261_220);

fc.configureGlobal({ seed: SEED });
