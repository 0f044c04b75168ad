// See ../cases.c.

import { Point2D } from "linmem/assembly";

function freed<T>(): T {
  const block = heap.alloc(64);
  heap.free(block);
  return changetype<T>(block);
}

@unmanaged
class Pair<T> {
  first: T;
  second: T;
}

export function read_of_a_field(): i32 {
  return freed<Pair<i16>>().second; // names Pair<i16>.second
}

export function write_of_a_field(bad: i32): void {
  freed<Pair<i32>>().first = bad; // names Pair<i32>.first
}

@unmanaged
class Cursor {
  address: usize;

  get value(): i32 {
    return load<i32>(this.address); // names nothing
  }
}

export function getter_that_reads_elsewhere(): i32 {
  const cursor = changetype<Cursor>(memory.data(4));
  cursor.address = freed<usize>();
  return cursor.value;
}

@reprC
class Shape {
  kind: i32;
  centre: Point2D;
}

export function field_of_a_c_struct(): i32 {
  return freed<Shape>().kind; // names Shape.kind
}

export function write_to_a_c_struct(bad: i32): void {
  freed<Shape>().kind = bad; // names Shape.kind
}

export function field_of_a_nested_c_struct(): f64 {
  return freed<Shape>().centre.y; // names Point2D.y
}
