// The engine's own functions, as they were before `linmem/register` replaced them.

export const { Module, Instance, compile, instantiate, validate } = WebAssembly;
