// Runs a unit's line program, which says where in the source each stretch of code came from.

import type { LineHeader } from "./line-header.js";
import { isDropped, type Range } from "./ranges.js";

export interface LineRow extends Range {
  readonly file: number;
  /** 0 where the compiler could not put the code down to one line. */
  readonly line: number;
  readonly column: number;
}

const Opcode = {
  extended: 0,
  copy: 1,
  advanceAddress: 2,
  advanceLine: 3,
  setFile: 4,
  setColumn: 5,
  advanceByConstant: 8,
  advanceByFixed: 9,
} as const;
const Extended = { endSequence: 1, setAddress: 2 } as const;
const LAST_OPCODE = 255;

export function readLineRows(header: LineHeader): LineRow[] {
  const { program, instructionSize, lineBase, lineRange, operandCounts } = header;
  if (lineRange === 0) throw program.fail("has a line range of 0");
  const firstSpecial = operandCounts.length + 1;
  const stepOf = (opcode: number): number =>
    Math.floor((opcode - firstSpecial) / lineRange) * instructionSize;

  const rows: LineRow[] = [];
  let [address, file, line, column] = [0, 1, 1, 0];
  let dropped = false;
  /** The last row, which ends where the next one starts. */
  let open: (LineRow & { end: number }) | undefined;
  const addRow = (): void => {
    if (open && open.start < address) {
      open.end = address;
      rows.push(open);
    }
    open = dropped ? undefined : { start: address, end: address, file, line, column };
  };

  while (!program.done) {
    const opcode = program.u8();
    if (opcode >= firstSpecial) {
      address += stepOf(opcode);
      line += lineBase + ((opcode - firstSpecial) % lineRange);
      addRow();
    } else if (opcode === Opcode.extended) {
      const operands = program.part(program.uleb());
      const kind = operands.u8();
      if (kind === Extended.setAddress) {
        address = operands.uint(operands.end - operands.position);
        dropped = isDropped(address);
        if (dropped) open = undefined;
      } else if (kind === Extended.endSequence) {
        addRow();
        [address, file, line, column, open] = [0, 1, 1, 0, undefined];
      }
    } else if (opcode === Opcode.copy) addRow();
    else if (opcode === Opcode.advanceAddress) address += program.uleb() * instructionSize;
    else if (opcode === Opcode.advanceLine) line += program.sleb();
    else if (opcode === Opcode.setFile) file = program.uleb();
    else if (opcode === Opcode.setColumn) column = program.uleb();
    else if (opcode === Opcode.advanceByConstant) address += stepOf(LAST_OPCODE);
    else if (opcode === Opcode.advanceByFixed) address += program.uint(2);
    else for (let i = 0; i < operandCounts[opcode - 1]!; i++) program.uleb();
  }
  return rows;
}
