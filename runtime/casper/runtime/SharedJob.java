package casper.runtime;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A job for an embedded engine. Its tasks share the caller's heap, so the task and the parts pass by reference. */
final class SharedJob implements Job {
    private static final Map<Long, Pass<?>> PASSES = new ConcurrentHashMap<>();
    private static final AtomicLong NEXT_KEY = new AtomicLong();

    private final long key = NEXT_KEY.getAndIncrement();
    private final String name;
    private final int tasks;
    private final Results<Outcome> delivered;

    private SharedJob(String name, int tasks) {
        this.name = name;
        this.tasks = tasks;
        delivered = new Results<>(tasks);
    }

    static <P extends Part> List<P> run(Engine engine, String name, Pass<P> pass) throws Throwable {
        SharedJob job = new SharedJob(name, pass.slices());
        PASSES.put(job.key, pass);
        try {
            Target.run(engine, job);
            job.delivered.get();
            return pass.results.get();
        } finally {
            PASSES.remove(job.key);
            pass.cancelFrom(0);
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public int tasks() {
        return tasks;
    }

    @Override
    public Work work() {
        return new NextSlice(key);
    }

    @Override
    public Map<String, byte[]> inputs() {
        return Collections.emptyMap();
    }

    @Override
    public Iterable<Class<?>> code() {
        return Collections.emptyList();
    }

    @Override
    public void deliver(Outcome outcome) {
        delivered.end(outcome.slice, outcome, null, outcome.last);
    }

    /** Tasks past an exit end at once, and a job that ends by itself logs no failure. */
    @Override
    public boolean settled() {
        return false;
    }

    /** Runs the next slice, whichever task asks: engines do not start their tasks in order. */
    private static final class NextSlice implements Work {
        private static final long serialVersionUID = 1;

        private final long key;

        NextSlice(long key) {
            this.key = key;
        }

        @Override
        public Outcome run(int task, Context context) throws IOException {
            final Pass<?> pass = PASSES.get(key);
            if (pass == null) {
                throw new IOException("an embedded task ran outside its job's JVM");
            }
            final int index = pass.claim();
            Pool.execute(new Runnable() {
                @Override
                public void run() {
                    pass.run(index);
                }
            });
            try {
                while (!pass.await(index)) {
                    if (context.killed()) {
                        throw new InterruptedException();
                    }
                }
            } catch (InterruptedException e) {
                throw new InterruptedIOException("the task was killed");
            }
            return new Outcome(index, index + 1 >= pass.results.needed(), null, null);
        }
    }
}
