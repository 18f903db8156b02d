package casper.runtime;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** One task over all the slices, in this JVM. Slices start in order, so that none waits behind a later one. */
final class Pass<P extends Part> {
    final Results<P> results;

    /** The time that the slices took, added up. */
    final AtomicLong workNs = new AtomicLong();

    private final Task<P> task;
    private final Slice[] slices;
    private final AtomicReferenceArray<Thread> runners;
    private final AtomicInteger next = new AtomicInteger();
    private final Thread caller = Thread.currentThread();

    Pass(Slicing slicing, Task<P> task) {
        this.task = task;
        slices = new Slice[slicing.slices()];
        for (int i = 0; i < slices.length; i++) {
            slices[i] = slicing.slice(i);
        }
        results = new Results<>(slices.length);
        runners = new AtomicReferenceArray<>(slices.length);
    }

    int slices() {
        return slices.length;
    }

    /** The number of the next slice to start. */
    int claim() {
        return next.getAndIncrement();
    }

    void run(int index, Iterator<?> partition) {
        if (index >= results.needed()) {
            return;
        }
        runners.set(index, Thread.currentThread());
        long start = System.nanoTime();
        P part = null;
        Throwable failure = null;
        try {
            part = slices[index].run(task, partition);
        } catch (Throwable e) {
            failure = e;
        }
        workNs.addAndGet(System.nanoTime() - start);
        runners.set(index, null);
        end(index, part, failure);
    }

    private void end(int index, P part, Throwable failure) {
        boolean last = failure != null || part != null && part.exit != 0;
        results.end(index, part, failure, last);
        if (last) {
            cancelFrom(index + 1);
        }
    }

    void cancelFrom(int index) {
        for (int i = index; i < slices.length; i++) {
            slices[i].cancel();
        }
    }

    /** Waits a little for a slice, and says whether it has ended or no longer matters. */
    boolean await(int index) throws InterruptedException {
        if (results.awaitSlice(index)) {
            return true;
        }
        Thread runner = runners.get(index);
        if (runner != null && Background.waitsFor(runner, caller)) {
            end(index, null, Background.lockHeld());
        }
        return false;
    }

    List<P> onThreads() throws Throwable {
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
            cancelFrom(0);
            Background.restore(interrupted);
        }
    }
}
