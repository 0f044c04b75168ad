/** Out of line, so that a bounds check inlines as one comparison. */
export function refuseIndex(index: i32, length: i32): void {
  throw new RangeError(`index ${index} is out of range: the length is ${length}`);
}
