// Says, from the hidden identities alone, whether two files can show what an edit was. It knows nothing of the matcher.
import { COMMON_NAMES, elementsOf, type Element } from './plans';

/** An element with all that a file says of it, with other elements by their hidden ids. */
interface Account {
  readonly element: Element;
  readonly container: string;
  /** Its values, ends and contents, without its name. */
  readonly facts: readonly string[];
}

function accountsOf(root: Element): Account[] {
  return elementsOf(root).flatMap(({ id: container, contents }) =>
    contents.map((element) => {
      const values = Object.entries(element.attrs).filter(([key, value]) => key !== 'name' && value !== 0);
      const facts = [
        ...values.map(String),
        ...(element.ends ?? []).map((end, i) => `${i} ${end}`),
        ...element.contents.map(({ attrs }) => `has ${attrs.name}`),
      ];
      return { element, container, facts };
    }),
  );
}

const nameOf = ({ element }: Account) => element.attrs.name;
const shared = (a: Account, b: Account) => a.facts.filter((it) => b.facts.includes(it)).length;

/**
 * How an edit misleads anyone who has only the files, if it does. Each way is one in which another element has just
 * the evidence that the manual calls certain or strong, or in which the element has kept none at all.
 */
export function misleading(before: Element, after: Element): string | undefined {
  const [olds, news] = [accountsOf(before), accountsOf(after)];
  const isRare = (name: unknown) =>
    !COMMON_NAMES.includes(String(name)) &&
    [olds, news].every((all) => all.filter((it) => nameOf(it) === name).length === 1);
  for (const old of olds) {
    const self = news.find(({ element }) => element.id === old.element.id);
    const hasName = (it?: Account) => it !== undefined && nameOf(it) === nameOf(old);
    const isAtHome = (it?: Account) => hasName(it) && it!.container === old.container;
    const kept = self ? shared(old, self) : -1;
    for (const other of news) {
      if (other === self || other.element.type !== old.element.type) continue;
      const former = olds.find(({ element }) => element.id === other.element.id);
      const isAsBefore =
        former &&
        nameOf(former) === nameOf(other) &&
        former.container === other.container &&
        String(former.facts) === String(other.facts);
      const wasCopy =
        former &&
        nameOf(former) === nameOf(old) &&
        former.container === old.container &&
        String(former.facts) === String(old.facts);
      const isBefore = (all: Account[], a: Account, b: Account) => all.indexOf(a) < all.indexOf(b);
      if (wasCopy && self && isBefore(olds, old, former) !== isBefore(news, self, other))
        return 'it has changed places with its copy';
      const siblings = olds.filter(
        (it) => it.container === old.container && it.element.type === old.element.type,
      );
      if (wasCopy && !self && Math.abs(siblings.indexOf(old) - siblings.indexOf(former)) === 1)
        return 'it is gone, and the copy beside it is not';
      if (isAsBefore) continue;
      const common = shared(old, other);
      const isCopy = common === old.facts.length && common === other.facts.length;
      if (isAtHome(other) && (isCopy || common > Math.max(kept, 0))) return 'another element is its copy';
      if (nameOf(old) !== undefined && isAtHome(other) && !isAtHome(self))
        return 'another element has taken its name';
      if (nameOf(old) !== undefined && hasName(other) && isRare(nameOf(old)))
        return 'another element has taken its name';
      if (2 * common > old.facts.length && common > kept && !isAtHome(self))
        return 'another element has most of what it had';
    }
    if (
      self &&
      !hasName(self) &&
      self.container !== old.container &&
      2 * kept < Math.max(1, old.facts.length)
    )
      return 'it has kept nothing';
  }
  return undefined;
}

/** Whether both sides bring two elements into one container that count as one: with one name, or equal without. */
export function addTheSame(base: Element, ours: Element, theirs: Element): boolean {
  const homes = new Map(accountsOf(base).map(({ element, container }) => [element.id, container]));
  const [own, other] = [ours, theirs].map((side) =>
    accountsOf(side)
      .filter(({ element, container }) => homes.get(element.id) !== container)
      .map((it) => ({ id: it.element.id, key: `${it.container} ${nameOf(it) ?? it.facts}` })),
  );
  return own.some((a) => other.some((b) => a.key === b.key && a.id !== b.id));
}
