// The counts behind `InArena`, apart from it so that the runtime need not import what it returns.

export class Figures {
  @lazy static calls: u64 = 0;
  @lazy static escapingCalls: u64 = 0;
  @lazy static escapedObjects: u64 = 0;
  @lazy static escapedBytes: u64 = 0;
  @lazy static fallbacks: u64 = 0;
}
