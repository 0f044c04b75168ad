// The shadow module's memory, as `assembly/shadow` lays it out.
//
//   ┌────────┬──────────────────────────┬───────────────────┐
//   │ frames │ each module's FrameTable │ the shadow's bits │
//   └────────┴──────────────────────────┴───────────────────┘

export const FRAME_SIZE = 32;
export const FIRST_FRAME = FRAME_SIZE;
export const TABLES = 0x4_0000;
export const BITS = 0x20_0000;
