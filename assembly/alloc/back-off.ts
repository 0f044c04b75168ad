const enum Wait {
  Shortest = 1024,
  MostDoublings = 3,
}

/**
 * Passes up to a few microseconds after a thread has collided with another. Trying again at once
 * would move the word's cache line between them at every step, which costs more than the work.
 */
export function standBack(collisions: i32): void {
  const reads = Wait.Shortest << min(collisions, Wait.MostDoublings);
  // No thread writes address 0, so reading it disturbs none, and no optimiser drops an atomic read.
  for (let i = 0; i < reads; i++) atomic.load<u32>(0);
}
