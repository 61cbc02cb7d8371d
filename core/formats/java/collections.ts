import { lastSegment } from './outline';

const names = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

// From java.util, EMF, Guava and JavaFX, by simple name. What they hold is their last type argument.
const HOLDS_MANY = names(`
  Iterable Collection SequencedCollection Stream
  List ArrayList LinkedList Vector Stack CopyOnWriteArrayList
  Set HashSet LinkedHashSet SortedSet NavigableSet SequencedSet TreeSet EnumSet CopyOnWriteArraySet
  ConcurrentSkipListSet
  Queue Deque ArrayDeque PriorityQueue BlockingQueue BlockingDeque TransferQueue ArrayBlockingQueue
  LinkedBlockingQueue LinkedBlockingDeque LinkedTransferQueue PriorityBlockingQueue SynchronousQueue
  DelayQueue ConcurrentLinkedQueue ConcurrentLinkedDeque AtomicReferenceArray
  Map HashMap LinkedHashMap SortedMap NavigableMap SequencedMap TreeMap EnumMap IdentityHashMap WeakHashMap
  Hashtable Dictionary ConcurrentMap ConcurrentHashMap ConcurrentNavigableMap ConcurrentSkipListMap
  EList BasicEList UniqueEList InternalEList EMap BasicEMap
  ImmutableCollection ImmutableList ImmutableSet ImmutableSortedSet ImmutableMap ImmutableSortedMap BiMap
  ImmutableBiMap Multiset ImmutableMultiset Multimap ListMultimap SetMultimap ImmutableMultimap
  ImmutableListMultimap ImmutableSetMultimap
  ObservableList ObservableSet ObservableMap`);
const HOLDS_ONE = names('Optional AtomicReference Reference WeakReference SoftReference ThreadLocal');

/** Whether a well-known collection or wrapper holds one element or many; nothing for any other type. */
export function capacityOf(name: string): 'one' | 'many' | undefined {
  const simple = lastSegment(name);
  return HOLDS_MANY.has(simple) ? 'many' : HOLDS_ONE.has(simple) ? 'one' : undefined;
}
