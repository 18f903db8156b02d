package casper.runtime.job;

import casper.runtime.Part;
import casper.runtime.schedule.LocalPass;
import casper.runtime.schedule.Pass;
import casper.runtime.schedule.Pool;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A job for an embedded engine. Its tasks share the caller's heap, so the task and the parts pass by reference. */
public final class SharedJob extends Job {
    private static final Map<Long, LocalPass<?>> PASSES = new ConcurrentHashMap<>();
    private static final AtomicLong NEXT_KEY = new AtomicLong();

    private final long key = NEXT_KEY.getAndIncrement();

    private SharedJob(Pass<?> pass) {
        super(pass);
    }

    public static <P extends Part> List<P> run(JobEngine engine, Pass<P> pass) throws Throwable {
        SharedJob job = new SharedJob(pass);
        LocalPass<P> local = pass.locally();
        PASSES.put(job.key, local);
        try {
            job.runOn(engine);
            job.reports.get();
            return local.results.get();
        } finally {
            PASSES.remove(job.key);
            local.close();
        }
    }

    @Override
    public SliceRunner runner() {
        return new NextSlice(key);
    }

    /** The engine never has to kill a task of this job, since those past an exit end by themselves. */
    @Override
    public boolean mustStop() {
        return false;
    }

    /** Engines do not start their tasks in order, so a task without a partition of its own takes the next slice. */
    private static final class NextSlice implements SliceRunner {
        private static final long serialVersionUID = 1;

        private final long key;

        NextSlice(long key) {
            this.key = key;
        }

        @Override
        public byte[] run(int task, Context context) throws IOException {
            final LocalPass<?> pass = PASSES.get(key);
            if (pass == null) {
                throw new IOException("an embedded task ran outside its job's JVM");
            }
            final Iterator<?> partition = context.partition();
            final int index = partition == null ? pass.claim() : task;
            Pool.execute(new Runnable() {
                @Override
                public void run() {
                    pass.run(index, partition);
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
            return SliceReport.of(index, index + 1 >= pass.results.needed(), new byte[0]);
        }
    }
}
