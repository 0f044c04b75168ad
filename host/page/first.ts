// The entry's first import. It has none of its own, so a bundle has it before all our other code.

export const FIRST_LINE = new Error();
