// What checked code calls to test an access, and to say what becomes of its frames.

export { firstPoisoned, guard, poison, probeRange, probeWord, unpoison, window } from "./bits";
export { boundsOf, carve, enter, frameCount, move, setStack, setStatics, sync } from "./frames";
