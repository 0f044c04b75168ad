// Seeded C programs that are correct, and use their stacks in every way that a checker could mistake.

import fc from "fast-check";

const ELEMENTS = ["char", "short", "int", "long long"];

const PRELUDE = `
#include <alloca.h>
#include <stdio.h>
#include <string.h>
#define APART static __attribute__((noinline))
volatile int one = 1;
struct pair { char *begin, *end; };
APART unsigned forwards(const char *p, int n) { unsigned s = 0; while (n--) s = s * 3 + *p++; return s; }
APART unsigned backwards(const char *end, int n) { unsigned s = 0; for (int i = 1; i <= n; i++) s += end[-i]; return s; }
APART unsigned between(struct pair r) { unsigned s = 0; while (r.end != r.begin) s ^= *--r.end; return s; }
APART void fill(char *p, int n) { char own[5]; memset(own, n, 5 * one); for (int i = 0; i < n; i++) p[i] = own[i % 5] + i; }
`;

/** Each is given two variables, as their address and size in bytes. */
const USES = [
  (a) => `s += forwards(${a.at}, ${a.size});`,
  (a) => `s += backwards(${a.at} + ${a.size}, ${a.size});`,
  (a) => `s += between((struct pair){${a.at}, ${a.at} + ${a.size}});`,
  (a) => `s += (${a.at} + ${a.size})[-one];`,
  (a) => `s += *(${a.at} + ${a.size} - one);`,
  (a) =>
    `{ char *e = ${a.at} + ${a.size}; switch (s & 3) { case 0: s += e[-1]; case 1: s += *--e; } }`,
  (a) =>
    `{ char c = s; s += backwards(${a.at} + ${a.size}, one); c++; s += (${a.at} + ${a.size})[-one] + c; }`,
  (a) => `{ char *p = ${a.at} + ${a.size}; while (p > ${a.at}) *--p = s++; }`,
  (a) => `memset(${a.at} + ${a.size} - one, 7, one);`,
  (a) => `memset(${a.at} + ${a.size}, 7, one - 1);`,
  (a, b) => `memmove(${a.at}, ${b.at}, (${a.size} < ${b.size} ? ${a.size} : ${b.size}) * one);`,
  (a, b) => `{ char *p = s & 1 ? ${a.at} : ${b.at} + ${b.size}; s += s & 1 ? p[0] : p[-1]; }`,
  (a, b) => `{ char *p = ${a.at}; for (int i = 0; i < 2; i++, p = ${b.at}) s += p[one - 1]; }`,
  (a, b) =>
    `{ char *p = ${a.at}, *q = ${b.at}, *t = p; p = q; q = t; s += p[${b.size} - one] + q[${a.size} - one]; }`,
];

/** At -O0, clang puts a static's address in an access's offset, and a negative index then traps. */
const MISCOMPILED = /static.*(\[-one\]| - one\);$)/;

export function randomProgram(seed, functions = 40) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 100 * functions });
  const random = (below) => numbers.pop() % below;
  const pick = (items) => items[random(items.length)];
  const declare = (nth) => {
    const [name, type, length] = [`v${nth}`, pick(ELEMENTS), pick([1, 2, 3, 4, 5, 8, 16, 33])];
    const array = { at: `(char *)${name}`, size: `(int)sizeof ${name}` };
    const single = { ...array, at: `(char *)&${name}` };
    return pick([
      { ...array, text: `${type} ${name}[${length}];` },
      { ...array, text: `${type} ${name}[${length}];` },
      { ...array, at: `(char *)/* static */${name}`, text: `static ${type} ${name}[${length}];` },
      { ...single, text: `${type} ${name};` },
      { ...single, text: `struct { char tag; ${type} items[${length}]; } ${name};` },
      pick([
        { ...array, text: `${type} ${name}[${length} * one];` },
        { ...array, text: `_Alignas(64) ${type} ${name}[${length}];` },
        { at: name, size: length, text: `char *${name} = alloca(${length});` },
        { at: name, size: length, text: `char *${name} = alloca(${length} * one);` },
        { at: name, size: length, text: `char *${name} = (char[${length}]){0};` },
      ]),
    ]);
  };
  const functionAt = (index) => {
    const variables = Array.from({ length: 1 + random(5) }, (_, nth) => declare(nth));
    const isLeaf = random(4) === 0;
    const fill = ({ at, size }) =>
      isLeaf ? `for (int i = 0; i < ${size}; i++) (${at})[i] = s + i;` : `fill(${at}, ${size});`;
    const uses = Array.from({ length: 6 }, () => pick(USES)(pick(variables), pick(variables)));
    const kept = uses.filter(
      (use) => !(isLeaf && /wards|between|mem/.test(use)) && !MISCOMPILED.test(use),
    );
    if (!isLeaf && index > 0) kept.splice(random(kept.length), 0, `s += f${random(index)}(s);`);
    const lines = [...variables.map(({ text }) => text), ...variables.map(fill), ...kept];
    return `APART unsigned f${index}(unsigned s) {\n  ${lines.join("\n  ")}\n  return s;\n}`;
  };
  const indices = Array.from({ length: functions }, (_, index) => index);
  const calls = indices.map((index) => `s = f${index}(s);`).join(" ");
  return [
    PRELUDE,
    ...indices.map(functionAt),
    `int main(void) {`,
    `  unsigned s = 1; for (int i = 0; i < 3; i++) { ${calls} } printf("%u\\n", s);\n}`,
  ].join("\n");
}
