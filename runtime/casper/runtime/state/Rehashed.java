package casper.runtime.state;

/** A table that depends on its keys' hash codes, which may differ in another JVM. Its transient fields stay behind. */
public interface Rehashed {
    /** Called after the table and its keys have crossed to another JVM. */
    void rehash();
}
