package casper.runtime.jdk;

/** What a class in {@link JdkClasses} may be used for, or what sets it apart from others of its kind. */
public enum Trait {
    /** A list whose {@code get} only reads an array or a field. */
    ARRAY_BACKED,
    /** A part of a {@code TreeMap}. It counts its entries one by one, and remembers the count without a lock. */
    RANGE,
    /** A sorted set that may stand on a whole tree or on a range. */
    TREE_OR_RANGE,
    /** An exception whose methods only read it. It may hold any object as its cause. */
    EXCEPTION,

    /** A plan may add items at its end ({@code Access.items}). */
    WRITE_ITEMS,
    /** Adding a null item throws. */
    REFUSES_NULL_ITEMS,
    /** A plan may set its elements by index ({@code Access.slot}). */
    WRITE_SLOTS,
    /** A plan may put values at its keys ({@code Access.entry}). */
    WRITE_ENTRIES,
    /** A plan may add members ({@code Access.member}). */
    WRITE_MEMBERS,
    /** A plan may append text ({@code Access.appended}). */
    WRITE_TEXT,
    /** A plan may use it as a bounded queue of the largest items ({@code Access.largest}). */
    WRITE_LARGEST,

    /** Another JVM copies it by making an empty one and filling that. {@code CollectionKind} says how. */
    REFILLED,
    /** Another JVM copies it by building one from its parts. {@code HolderKind} says how. */
    REBUILT,
    /** Another JVM copies it from Java's own serial form. */
    SERIALIZED,
    /** A worker that only reads it may get an {@code ArrayList} in its place. */
    SENT_AS_LIST,
    /** A worker that only reads it may get a {@code LinkedHashSet} in its place. */
    SENT_AS_LINKED_SET,
    /** A worker that only reads it may get a {@code LinkedHashMap} in its place. */
    SENT_AS_LINKED_MAP,
    /** A worker that only reads it may get a {@code Set.of} that keeps the driver's order. */
    SENT_AS_FIXED_SET,
    /** A worker that only reads it may get a {@code Map.of} that keeps the driver's order. */
    SENT_AS_FIXED_MAP,
    /** A worker that only reads it may get a {@code SimpleImmutableEntry} in its place. */
    SENT_AS_ENTRY,
    /** It is sent as a reference to the object that it shows, so it changes only when that object does. */
    SENT_WITH_BACKING
}
