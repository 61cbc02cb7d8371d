/** A name as SQL takes it, whatever it holds. */
export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** A NUL ends a statement, and the `sqlite3` program reads its input by lines. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');
}

/**
 * Names items so that SQL tells them apart, which takes no notice of case. Of those that want the same
 * name, the first gets it. The others get their second choice if it is free, or else a number: `name_2`.
 */
export function distinctNames<Item>(
  items: readonly Item[],
  wanted: (item: Item) => string,
  secondChoice: (item: Item) => string = wanted,
): Map<Item, string> {
  const names = new Map<Item, string>();
  const taken = new Set<string>();
  const take = (item: Item, name: string): boolean => {
    if (taken.has(name.toLowerCase())) return false;
    taken.add(name.toLowerCase());
    names.set(item, name);
    return true;
  };
  const counts = new Map<string, number>();
  const losers = items.filter((item) => !take(item, wanted(item)));
  for (const item of losers.filter((loser) => !take(loser, secondChoice(loser)))) {
    const stem = wanted(item);
    let count = counts.get(stem.toLowerCase()) ?? 2;
    while (!take(item, `${stem}_${count}`)) count++;
    counts.set(stem.toLowerCase(), count);
  }
  return names;
}
