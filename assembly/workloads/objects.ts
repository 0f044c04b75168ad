// Each object of the workloads, three times: for the collector, for an arena, and to be freed by
// hand. A workload is generic over them, so every contender runs the same code.

import { Arena } from "../alloc/arena";

export class ManagedPoint {
  x: f64;
  y: f64;
  next: ManagedPoint | null;
}

@reprC
export class ArenaPoint {
  x: f64;
  y: f64;
  next: ArenaPoint | null;
}

@unmanaged
export class ManualPoint {
  x: f64;
  y: f64;
  next: ManualPoint | null;

  @inline free(): void {
    heap.free(changetype<usize>(this));
  }
}

export class ManagedNode {
  left: ManagedNode | null;
  right: ManagedNode | null;
}

@reprC
export class ArenaNode {
  left: ArenaNode | null;
  right: ArenaNode | null;
}

@unmanaged
export class ManualNode {
  left: ManualNode | null;
  right: ManualNode | null;

  @inline free(): void {
    heap.free(changetype<usize>(this));
  }
}

export class ManagedPacket {
  bytes: ArrayBuffer | null;
  next: ManagedPacket | null;

  @inline attach(size: i32): void {
    this.bytes = new ArrayBuffer(size);
  }
}

@reprC
export class ArenaPacket {
  bytes: usize;
  next: ArenaPacket | null;

  @inline attach(size: i32): void {
    this.bytes = arena.allocBytes(size, 8);
  }
}

@unmanaged
export class ManualPacket {
  bytes: usize;
  next: ManualPacket | null;

  @inline attach(size: i32): void {
    this.bytes = heap.alloc(size);
    memory.fill(this.bytes, 0, size);
  }

  @inline free(): void {
    heap.free(this.bytes);
    heap.free(changetype<usize>(this));
  }
}

export const arena = Arena.growing();

@final
export class Objects {
  /** A zeroed `T`, from wherever its kind comes from. */
  @inline static make<T>(): T {
    if (isManaged<T>() || isDefined(changetype<T>(0).free)) return instantiate<T>();
    else return arena.alloc<T>();
  }

  @inline static drop<T>(object: T): void {
    if (isDefined(object.free)) object.free();
  }
}
