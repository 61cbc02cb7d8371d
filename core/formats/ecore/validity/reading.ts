import type { VersionReading } from '../../../notation/version-reading';
import type { NodeId } from '../../../model/nodes';
import { remembered } from '../../../lists';

/** One version of an Ecore model, with the features that EMF derives. */
export class EcoreReading {
  /** The supertypes of a class, direct or not. On a cycle, the class itself is among them. */
  readonly ancestors = remembered((type: NodeId): ReadonlySet<NodeId> => {
    const found = new Set(this.supertypes(type));
    for (const ancestor of found) for (const next of this.supertypes(ancestor)) found.add(next);
    return found;
  });

  private readonly supertypes = remembered((type: NodeId): NodeId[] => [
    ...this.all(type, 'eSuperTypes'),
    ...this.all(type, 'eGenericSuperTypes').flatMap((generic) => this.all(generic, 'eClassifier')),
  ]);

  /** @param names Gives the full names of elements, as a list in words. */
  constructor(
    readonly reading: VersionReading,
    readonly names: (...nodes: NodeId[]) => string,
  ) {}

  all(node: NodeId, reference: string): NodeId[] {
    return this.reading.targets(node, reference);
  }

  /** The target of a reference, unless it is in another file, where nothing is known of it. */
  known(node: NodeId, reference: string): NodeId | undefined {
    return this.all(node, reference).find((target) => this.reading.proxy(target) === undefined);
  }

  text(node: NodeId, attribute: string): string | undefined {
    return this.reading.value(node, attribute)?.toString();
  }

  is(node: NodeId, flag: string): boolean {
    return this.reading.value(node, flag) === true;
  }

  isMany(element: NodeId): boolean {
    return !['0', '1'].includes(this.text(element, 'upperBound')!);
  }

  /** The classifier of a feature, an operation or a parameter. */
  typeOf(element: NodeId): NodeId | undefined {
    const generic = this.all(element, 'eGenericType').flatMap((it) => this.all(it, 'eClassifier'));
    return this.all(element, 'eType').at(0) ?? generic.at(0);
  }

  /** The features of a class, its own before those that it inherits. */
  features(type: NodeId): NodeId[] {
    return [...new Set([type, ...this.ancestors(type)])].flatMap((it) => this.all(it, 'eStructuralFeatures'));
  }
}
