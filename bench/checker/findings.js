/** A figure. It throws if the heap was not checked, since the times would then flatter the checker. */
export function findingsOf(checker) {
  const { findings, heapChecked, unchecked } = checker.report();
  if (!heapChecked) throw new Error(`the heap was not checked: ${unchecked[0]?.reason}`);
  return { name: "findings", value: findings.length, unit: "found", atMost: 0 };
}
