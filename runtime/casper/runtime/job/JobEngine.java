package casper.runtime.job;

import casper.runtime.schedule.Engine;

/** An engine that runs a pass as a job. It starts the job's tasks, and knows nothing of slices, parts or guards. */
public interface JobEngine extends Engine {
    /** Runs the tasks and delivers their reports, in any order. */
    void run(Job job) throws Exception;
}
