// A case is faulty when `bad` is 1, and corrected when it is 0. See cases.js for the marks.
// A build may put another allocator in the place of `wasm_allocator`.

const std = @import("std");

const heap = std.heap.wasm_allocator;

/// DebugAllocator logs, and a freestanding module has no standard error.
pub const std_options: std.Options = .{ .logFn = logNothing };
fn logNothing(comptime _: std.log.Level, comptime _: @Type(.enum_literal), comptime _: []const u8, _: anytype) void {}

/// Hides where a value came from, so that the optimiser keeps what is done with it.
noinline fn hide(value: anytype) @TypeOf(value) {
    var copy = value;
    return @as(*volatile @TypeOf(value), &copy).*;
}

export fn write_one_past_a_slice(bad: usize) usize {
    const bytes = heap.alloc(u8, 13) catch return 1; // allocated
    defer heap.free(hide(bytes));
    hide(bytes.ptr)[12 + bad] = 2; // finds heap-overflow: write of 1 at 13 in 13
    return 0;
}

export fn read_before_a_slice(bad: usize) usize {
    const words = heap.alloc(u32, 4) catch return 1; // allocated
    defer heap.free(words);
    @memset(words, 3);
    return (hide(words.ptr) - bad)[0]; // finds heap-overflow: read of 4 at -4 in 16
}

export fn read_after_destroy(bad: usize) usize {
    const number = heap.create(u32) catch return 1; // allocated
    number.* = 5;
    if (bad == 1) heap.destroy(hide(number)); // freed
    const value = hide(number).*; // finds use-after-free: read of 4 at 0 in 4
    if (bad == 0) heap.destroy(number);
    return value;
}

export fn pointer_kept_across_growth(bad: usize) usize {
    var list = std.ArrayList(u32).initCapacity(heap, 2) catch return 1; // allocated
    defer list.deinit(heap);
    list.appendAssumeCapacity(3);
    const old = list.items.ptr;
    list.ensureTotalCapacity(heap, 1000) catch return 1; // freed
    return hide(if (bad == 1) old else list.items.ptr)[0]; // finds use-after-free: read of 4 at 0 in 8
}

export fn destroy_twice(bad: usize) usize {
    const number = heap.create(u64) catch return 1; // allocated
    heap.destroy(hide(number)); // freed
    if (bad == 1) heap.destroy(hide(number)); // finds double-free
    return 0;
}

export fn read_after_an_arena_ends(bad: usize) usize {
    var arena = std.heap.ArenaAllocator.init(heap);
    const number = arena.allocator().create(u32) catch return 1; // allocated
    number.* = 5;
    if (bad == 1) arena.deinit(); // freed
    const value = hide(number).*; // finds use-after-free
    if (bad == 0) arena.deinit();
    return value;
}

export fn slice_never_freed(bad: usize) usize {
    const bytes = heap.alloc(u8, 42) catch return 1; // finds leak: 42 bytes
    if (hide(bytes.ptr) != bytes.ptr or bad == 0) heap.free(bytes);
    return 0;
}

export fn read_through_null(bad: usize) usize {
    const value: usize = 9;
    const pointer: *allowzero const usize = @ptrFromInt(hide(if (bad == 1) 0 else @intFromPtr(&value)));
    return pointer.*; // finds null-access: read of 4 at 0
}

export fn hash_map(_: usize) usize {
    var squares = std.AutoHashMap(u32, u32).init(heap);
    defer squares.deinit();
    for (0..300) |key| squares.put(key, key * key) catch return 1;
    for (0..100) |key| _ = squares.remove(3 * key);
    return squares.count() + squares.get(7).?;
}

export fn text_of_every_length(_: usize) usize {
    var sum: usize = 0;
    for (0..40) |width| {
        const text = std.fmt.allocPrintSentinel(heap, "{d:x>[1]}", .{ width, width }, 0) catch return 1;
        defer heap.free(text);
        sum += std.mem.len(hide(text.ptr)) + (std.mem.indexOfScalar(u8, text, '1') orelse 0);
    }
    return sum;
}

export fn list_that_is_sorted_and_shrunk(_: usize) usize {
    var list = std.ArrayList(u32).empty;
    for (0..500) |index| list.append(heap, index * 7919 % 601) catch return 1;
    std.mem.sort(u32, list.items, {}, std.sort.asc(u32));
    list.shrinkAndFree(heap, 21);
    const items = list.toOwnedSlice(heap) catch return 1;
    defer heap.free(items);
    return items[20];
}

export fn allocators_over_other_memory(_: usize) usize {
    var buffer: [256]u8 = undefined;
    var fixed = std.heap.FixedBufferAllocator.init(&buffer);
    var pool = std.heap.MemoryPool(u64).init(heap);
    defer pool.deinit();
    const copy = fixed.allocator().dupe(u8, "on the stack") catch return 1;
    for (0..100) |_| (pool.create() catch return 1).* = 7;
    const aligned = fixed.allocator().alignedAlloc(u8, .@"64", 10) catch return 1;
    return hide(copy).len + @intFromPtr(hide(aligned.ptr)) % 64;
}

export fn debug_allocator(_: usize) usize {
    var debug = std.heap.DebugAllocator(.{}).init;
    const allocator = debug.allocator();
    var bytes = allocator.dupe(u8, "text") catch return 1;
    bytes = allocator.realloc(bytes, 5000) catch return 1;
    const first = hide(bytes)[0];
    allocator.free(bytes);
    return first + @as(usize, @intFromEnum(debug.deinit()));
}
