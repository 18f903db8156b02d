package casper.runtime;

/** An adapter. It runs a job's tasks, and knows nothing of slices, parts or guards. */
public interface Engine {
    /** Starts the engine unless it is running. Called before every run. */
    void start() throws Exception;

    /** Whether tasks run in this JVM. */
    boolean embedded();

    /** How many tasks can run at once. */
    int parallelism();

    /** Runs the tasks and delivers their outcomes, in any order. */
    void run(Job job) throws Exception;
}
