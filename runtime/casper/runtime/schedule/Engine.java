package casper.runtime.schedule;

import casper.runtime.Part;
import java.util.List;

/**
 * Spark, Hadoop or Flink, as a run sees it. This interface is all that the rest of the support knows of jobs, shipping
 * and shuffles, so a program for the JDK's threads compiles without them.
 */
public interface Engine {
    /** Starts the engine unless it is running. Called before every run. */
    void start() throws Exception;

    /** Whether tasks run in this JVM. */
    boolean embedded();

    /** How many tasks can run at once. */
    int parallelism();

    /** Runs the pass, and gives its parts in slice order, up to the first that has an exit. */
    <P extends Part> List<P> run(Pass<P> pass) throws Throwable;
}
