const counts = new Map<string, i32>();

/** Counts the words of a line, and returns how many different ones have been seen. */
export function add(line: string): i32 {
  const words = line.toLowerCase().split(" ");
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    counts.set(word, counts.has(word) ? counts.get(word) + 1 : 1);
  }
  return counts.size;
}

export function commonest(limit: i32): string {
  const words = counts.keys().sort((a, b) => counts.get(b) - counts.get(a));
  return words
    .slice(0, limit)
    .map<string>((word) => `${word}: ${counts.get(word)}`)
    .join(", ");
}
