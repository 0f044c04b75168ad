/** Says what part of a stage is done, from 0 to 1. */
export type Advance = (done: number) => void;

/** A loop over blocks reports when these bits of its count are clear. */
export const PROGRESS_MASK = 0xffff;
