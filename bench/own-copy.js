let copies = 0;

/**
 * A copy of a module in `bench/`. An engine tunes each function to the objects that it has seen, so
 * contenders that shared a loop would slow each other down.
 */
export function ownCopyOf(file) {
  return import(new URL(`${file}?${copies++}`, import.meta.url).href);
}
