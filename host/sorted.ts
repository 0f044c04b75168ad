/** The index of the last item whose key is at most `value`, or 0 if there is none. */
export function lastAtMost<T>(
  sorted: ArrayLike<T>,
  value: number,
  keyOf: (item: T) => number = Number,
): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyOf(sorted[middle]!) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
