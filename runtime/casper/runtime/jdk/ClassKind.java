package casper.runtime.jdk;

/** What the objects of a class can refer to, as far as {@link JdkClasses} knows. */
public enum ClassKind {
    /** It refers to nothing of the program's. */
    VALUE,
    /** A collection, map, entry or optional with storage of its own. */
    STORAGE,
    /** It shows some other object's storage. */
    VIEW,
    /** A wrapper from {@code Collections}, around any collection or map. */
    WRAPPER,
    /** Any other class of the JDK. */
    OTHER,
    /** A class of the program or of a library. */
    FOREIGN
}
