import fc from "fast-check";
import { expect, test } from "vitest";
import { demangle } from "../../dist/binary/demangle/index.js";

const NAMES = {
  _ZN4core3ptr5write17h0123456789abcdefE: "core::ptr::write",
  "_ZN4core3ptr5write17h0123456789abcdefE.llvm.1234": "core::ptr::write",
  "_ZN42_$LT$$RF$T$u20$as$u20$core..fmt..Debug$GT$3fmt17h0123456789abcdefE":
    "<&T as core::fmt::Debug>::fmt",
  "main::run::_$u7b$$u7b$closure$u7d$$u7d$::h0123456789abcdef (.llvm.99)": "main::run::{{closure}}",
  _RNvCs1234_4main3run: "main::run",
  _RNCNvC4main3runs_0: "main::run::{closure#1}",
  _RINvC4main4swapRShTlEAjj10_EB2_: "main::swap::<&[u8], (i32,), [usize; 16]>",
  _RNvXC4mainNtB2_4PairNtB2_4Show4show: "<main::Pair as main::Show>::show",
  _RINvC4main4callFUKCPhEmDNtB2_4Iterp4ItembEL_E:
    'main::call::<unsafe extern "C" fn(*const u8) -> u32, dyn main::Iter<Item = bool>>',
  _RINvC4main4flagKb1_Kc41_KpE: "main::flag::<true, 'A', _>",
  _Znwm: "operator new(unsigned long)",
  _ZL4stepPKcRi: "step(char const*, int&)",
  _ZNK6shapes3RowIsE2atEi: "shapes::Row<short>::at(int) const",
  _ZN6shapes3RowIsED2Ev: "shapes::Row<short>::~Row()",
  _ZN6shapes6SquareaSERKS0_: "shapes::Square::operator=(shapes::Square const&)",
  _ZSt3maxIiERKT_S2_S2_: "std::max<int>(int const&, int const&)",
  _ZN12_GLOBAL__N_14takeILi3ELb1EEEvv: "(anonymous namespace)::take<3, true>()",
  "operator\\20new\\28unsigned\\20long\\29": "operator new(unsigned long)",
};

test.each(Object.entries(NAMES))("%s is %s", (mangled, readable) => {
  expect(demangle(mangled)).toBe(readable);
});

test.each([
  "malloc",
  "~lib/rt/tlsf/__alloc",
  "a::b(int)",
  "_Reset",
  "_Z",
  "_ZN3fooE3",
  "_ZTV5Shape",
  "_RB_",
])("%s stays as it is", (name) => expect(demangle(name)).toBe(name));

test("a name that nests without end stays as it is", () => {
  for (const name of [`_Z1f${"P".repeat(50_000)}i`, `_RINvC1a1b${"S".repeat(50_000)}hE`])
    expect(demangle(name)).toBe(name);
});

test("a damaged name never throws", () => {
  const edit = [fc.nat(60), fc.nat(3), fc.stringMatching(/^[A-Za-z0-9_$]{0,3}$/)];
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(NAMES)), ...edit, (name, at, cut, added) => {
      expect(demangle(name.slice(0, at) + added + name.slice(at + cut))).toBeTypeOf("string");
    }),
    { numRuns: 3000 },
  );
});
