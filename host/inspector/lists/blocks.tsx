import type { JSX } from "preact";
import { hex } from "../../phrases.js";
import { lastAtMost } from "../../sorted.js";
import type { Subject } from "../state/subject.js";
import { blockName, formatSize } from "../text.js";
import { List } from "../widgets/list.js";

export function Blocks({ subject }: { subject: Subject }): JSX.Element {
  const blocks = subject.blocks.value;
  const selected = subject.block.value;
  return (
    <List
      label="Blocks"
      empty="There are no blocks."
      count={blocks.length}
      chosen={selected ? lastAtMost(blocks.columns.address, selected.address) : -1}
      onChoose={(index) => subject.select(blocks.at(index)!.address, blocks.at(index)!.size)}
    >
      {(index) => {
        const block = blocks.at(index)!;
        return (
          <>
            <span class="dim">{hex(block.address)}</span>
            <span class="name">{blockName(block)}</span>
            <span class="dim">{block.freedAt ? "freed" : formatSize(block.size)}</span>
          </>
        );
      }}
    </List>
  );
}
