// asc ignores decorators that it does not know, and code cannot see them. So with no transform at
// all, nothing can tell a program that has a `@reprC` class from one that is right as it is.

if (!isDefined(LINMEM_TRANSFORM)) {
  WARNING(
    "without --transform linmem/transform, @reprC is ignored and --bindings corrupts linmem's values",
  );
}

/** For code that is wrong unless `@reprC` has its effect. */
export function requireTransform(): void {
  if (!isDefined(LINMEM_TRANSFORM))
    ERROR("this takes a @reprC class: compile with --transform linmem/transform");
}
