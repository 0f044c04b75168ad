// Builds the bytes of modules that no compiler would make.

export function uleb(value) {
  return value < 128 ? [value] : [(value % 128) | 0x80, ...uleb(Math.floor(value / 128))];
}

/** A module that has only these custom sections. */
export function moduleOfSections(sections) {
  const parts = Object.entries(sections).flatMap(([name, contents]) => {
    const body = Buffer.concat([
      Buffer.from([name.length]),
      Buffer.from(name),
      Buffer.from(contents),
    ]);
    return [Buffer.from([0, ...uleb(body.length)]), body];
  });
  return Buffer.concat([Buffer.from("\0asm\x01\0\0\0"), ...parts]);
}

/** A module with a memory, a table and one function, which has these instructions. */
export function moduleOfCode(instructions) {
  const sized = (bytes) => [...uleb(bytes.length), ...bytes];
  const sections = [
    [1, ...sized([1, 0x60, 0, 0])],
    [3, ...sized([1, 0])],
    [4, ...sized([1, 0x70, 0, 1])],
    [5, ...sized([1, 0, 1])],
    [10, ...sized([1, ...sized([0, ...instructions, 0x0b])])],
  ];
  return Buffer.concat([Buffer.from("\0asm\x01\0\0\0"), Buffer.from(sections.flat())]);
}
