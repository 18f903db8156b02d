package casper.runtime;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** One task over all the slices, in this JVM. Slices start in order, so that none waits behind a later one. */
final class Pass<P extends Part> {
    /** A watched slice may take this long, and so many times as long as all slices before it. */
    private static final long OVERRUN_NS = 2_000_000_000L;

    private static final int OVERRUN_FACTOR = 8;

    final Results<P> results;

    /** A slice was ended for taking too long, or was waited for long after its cancellation. */
    volatile boolean hasOverrun;

    private final Task<P> task;
    private final Slice[] slices;
    private final Stall[] stalls;
    private final Runners runners = new Runners();
    private final boolean isFile;
    private final long earlierNs;
    private final double mostElementNs;
    private final AtomicInteger next = new AtomicInteger();
    private boolean isOnThreads;

    /**
     * @param earlierNs the time that the run's earlier slices took, or -1 if that does not limit a slice's time
     * @param mostElementNs the time that a slice may take for each element
     */
    Pass(Slicing slicing, Task<P> task, long earlierNs, double mostElementNs) {
        this.mostElementNs = mostElementNs;
        this.earlierNs = earlierNs;
        this.task = task;
        isFile = slicing.isFile();
        slices = new Slice[slicing.slices()];
        stalls = new Stall[slices.length];
        for (int i = 0; i < slices.length; i++) {
            slices[i] = slicing.slice(i);
            stalls[i] = new Stall();
        }
        results = new Results<>(slices.length);
    }

    int slices() {
        return slices.length;
    }

    /** The time that the slices before this one have taken so far, added up. */
    long spentNs(int end) {
        long sum = 0;
        for (int index = 0; index < end; index++) {
            sum += runners.spentNs(index);
        }
        return sum;
    }

    /** The number of the next slice to start. */
    int claim() {
        return next.getAndIncrement();
    }

    void run(int index, Iterator<?> partition) {
        if (index >= results.needed() || !runners.enter(index)) {
            return;
        }
        P part = null;
        Throwable failure = null;
        try {
            part = slices[index].run(task, partition);
        } catch (Throwable e) {
            failure = e;
        }
        runners.leave(index);
        end(index, part, failure);
    }

    private void end(int index, P part, Throwable failure) {
        if (failure instanceof GuardFailed && Speculation.TOO_SLOW.equals(failure.getMessage())) {
            hasOverrun = true;
        }
        boolean last = failure != null || part != null && part.exit != 0;
        results.end(index, part, failure, last);
        if (last) {
            cancelFrom(index + 1);
        }
    }

    /** Ends the pass, and waits for the slices that no longer matter. */
    void close() {
        cancelFrom(0);
        if (runners.close()) {
            hasOverrun = true;
        }
    }

    private void cancelFrom(int index) {
        for (int i = index; i < slices.length; i++) {
            slices[i].cancel();
        }
    }

    /** Waits a little for a slice, and says whether it has ended or no longer matters. */
    boolean await(int index) throws InterruptedException {
        if (results.awaitSlice(index)) {
            return true;
        }
        Thread.State state = runners.state(index);
        // A slice of distributed data also waits for its elements.
        boolean parked = state == Thread.State.WAITING && slices[index].distributed == null;
        // If the caller holds its thread group's lock, a new thread of the pool waits for that before it starts any slice.
        boolean unstarted = isOnThreads && runners.isEmpty();
        boolean held = state == Thread.State.RUNNABLE && stalls[index].mayAwaitInitialiser(runners.spentNs(index));
        if (stalls[index].lasts(state == Thread.State.BLOCKED || parked || unstarted || held)) {
            end(index, null, Stall.failure());
        } else if (overruns(index)) {
            hasOverrun = true;
            end(index, null, new GuardFailed("an element takes very long, and the loop may not reach it"));
        } else if (runners.spentNs(index) > OVERRUN_NS + mostElementNs * (slices[index].to - slices[index].from)) {
            end(index, null, new GuardFailed(Speculation.TOO_SLOW));
        }
        return false;
    }

    /** The very first slice has only the first element, which the loop reaches too. A file's may have more lines. */
    private boolean overruns(int index) {
        return earlierNs >= 0 && (slices[index].number > 0 || isFile)
                && runners.spentNs(index) > OVERRUN_NS + OVERRUN_FACTOR * (earlierNs + spentNs(index));
    }

    List<P> onThreads() throws Throwable {
        isOnThreads = true;
        Runnable worker = new Runnable() {
            @Override
            public void run() {
                for (int index = claim(); index < results.needed(); index = claim()) {
                    Pass.this.run(index, null);
                }
            }
        };
        boolean interrupted = false;
        try {
            for (int i = Math.min(slices.length, Runtime.getRuntime().availableProcessors()); i > 0; i--) {
                Pool.execute(worker);
            }
            for (int index = 0; index < results.needed(); ) {
                try {
                    index += await(index) ? 1 : 0;
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            return results.get();
        } finally {
            close();
            Background.restore(interrupted);
        }
    }
}
