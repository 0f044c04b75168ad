/** The stub runtime's only way to free: everything at once. */
export function resetStub(): void {
  if (isDefined(__reset)) __reset();
}
