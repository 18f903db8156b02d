package casper.runtime;

import java.util.Map;

/** One pass over a source, as an {@link Engine} sees it on the driver. */
public interface Job {
    /** The fragment's id. */
    String name();

    int tasks();

    /** What each task calls. */
    Work work();

    /** What the workers must be able to fetch, by digest. An engine may keep one for later jobs. */
    Map<String, byte[]> inputs();

    /** The classes whose jars or folders the workers need. */
    Iterable<Class<?>> code();

    void deliver(Outcome outcome);

    /** Whether the remaining outcomes no longer matter. */
    boolean settled();
}
