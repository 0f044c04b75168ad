import { toPprof } from "linmem/check";
import { Profile } from "pprof-format";
import { expect, test } from "vitest";

const main = { function: "main", file: "main.c", line: 30 };
const figures = { allocCount: 1, totalBytes: 2 ** 33, liveCount: 3, liveBytes: 4, peakBytes: 5 };
const sites = [
  { ...figures, stack: [{ function: "grow", file: "list.c", line: 7 }, main] },
  { ...figures, stack: [{ function: "grow", file: "list.c", line: 9 }, main] },
  { ...figures, stack: [{ module: "bare.wasm", offset: 0x2a }] },
];
const profile = Profile.decode(toPprof({ sites }));
const text = (index) => profile.stringTable.strings[index];

test("each figure is under the name that pprof knows it by", () => {
  const named = profile.sampleType.map(({ type, unit }, index) => [
    `${text(type)}/${text(unit)}`,
    Number(profile.sample[0].value[index]),
  ]);
  expect(Object.fromEntries(named)).toEqual({
    "alloc_objects/count": 1,
    "alloc_space/bytes": 2 ** 33,
    "inuse_objects/count": 3,
    "inuse_space/bytes": 4,
    "peak_space/bytes": 5,
  });
  expect(text(profile.defaultSampleType)).toBe("inuse_space");
});

test("stacks are innermost first, and share their functions and locations", () => {
  const describe = (id) => {
    const [{ functionId, line }] = profile.location.find((each) => each.id === id).line;
    const { name, filename } = profile.function.find((each) => each.id === functionId);
    return `${text(name)} ${text(filename)}:${line}`;
  };
  expect(profile.sample.map(({ locationId }) => locationId.map(describe))).toEqual([
    ["grow list.c:7", "main main.c:30"],
    ["grow list.c:9", "main main.c:30"],
    ["0x2a bare.wasm:0"],
  ]);
  expect([profile.function.length, profile.location.length]).toEqual([3, 4]);
});

// pprof leaves a name alone unless it equals its system name.
test.each([
  ["<T as Clone>::clone", ""],
  ["std::vector<int>::push_back(int const&)", ""],
  ["~lib/array/Array<i32>#push", ""],
  ["_Rb_tree<int>::insert", ""],
  ["_ZN4mesh4loadEv", "_ZN4mesh4loadEv"],
  ["_RNvCs1234_4mesh4load", "_RNvCs1234_4mesh4load"],
])("%s is kept whole, and offered for demangling only if it is mangled", (name, systemName) => {
  const written = Profile.decode(toPprof({ sites: [{ ...figures, stack: [{ function: name }] }] }));
  const [entry] = written.function;
  const { strings } = written.stringTable;
  expect([strings[entry.name], strings[entry.systemName]]).toEqual([name, systemName]);
});
