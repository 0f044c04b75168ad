// Finds the block around an address, in constant time however blocks come and go. A block is filed
// in a grid whose cells are at least its size, so it touches at most two cells and shares each with
// few others. A search looks at one cell of each grid.

interface Extent {
  readonly address: number;
  readonly size: number;
}

/** The cell sizes: 256 bytes, then 16 times as many at each step, up to 4 GiB. */
const CELL_SIZES = [2 ** 8, 2 ** 12, 2 ** 16, 2 ** 20, 2 ** 24, 2 ** 28, 2 ** 32];

export class BlockIndex<T extends Extent> {
  readonly #cells = new Map<number, Set<T>>();

  constructor(blocks: Iterable<T> = []) {
    for (const block of blocks) this.add(block);
  }

  add(block: T): void {
    for (const key of keysOf(block))
      this.#cells.set(key, (this.#cells.get(key) ?? new Set<T>()).add(block));
  }

  remove(block: T): void {
    for (const key of keysOf(block)) {
      const cell = this.#cells.get(key);
      if (cell?.delete(block) && cell.size === 0) this.#cells.delete(key);
    }
  }

  around(address: number): T | undefined {
    for (let grid = 0; grid < CELL_SIZES.length; grid++) {
      for (const block of this.#cells.get(keyOf(grid, address)) ?? [])
        if (address >= block.address && address < block.address + block.size) return block;
    }
    return undefined;
  }
}

function keysOf({ address, size }: Extent): number[] {
  const grid = CELL_SIZES.findIndex((cellSize) => cellSize >= size);
  return [keyOf(grid, address), keyOf(grid, address + size)];
}

function keyOf(grid: number, address: number): number {
  return Math.floor(address / CELL_SIZES[grid]!) * CELL_SIZES.length + grid;
}
