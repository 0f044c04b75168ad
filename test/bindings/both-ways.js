// Calls a function of a random library from JavaScript, and has the library make the same call.

import { hostValue, leavesOf } from "../differential/samples.js";

/** The parts of a value that a sample sets: of a union, one member. */
export function partsOf(value, sample) {
  if (!sample) return value;
  return leavesOf(sample).map(({ path }) =>
    (path.match(/\w+/g) ?? []).reduce((part, key) => part[key], value),
  );
}

export const valuesOf = (sample) => sample && leavesOf(sample).map(hostValue);

/** What happens when a function is called from JavaScript, and what happens from within. */
export function bothWays(functions, { name, args, result, callback }) {
  let received;
  const action = (...values) => {
    received = values.map((value, index) => partsOf(value, callback.args[index]));
    return callback.result && hostValue(callback.result);
  };
  functions.take_digest();
  const returned = functions[name](...args.map(hostValue), ...(callback ? [action] : []));
  const fromHost = {
    name,
    digest: functions.take_digest(),
    result: partsOf(returned, result),
    received,
  };
  functions[`${name}_from_within`]();
  const digest = functions.take_digest();
  return [
    fromHost,
    { name, digest, result: valuesOf(result), received: callback?.args.map(valuesOf) },
  ];
}
