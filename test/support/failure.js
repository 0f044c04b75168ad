/** The error that `action` throws, for a test to look into. */
export function failureOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("expected an error, but none was thrown");
}
