import casper.runtime.Casper;
import casper.runtime.Run;
import java.util.List;
import java.util.Vector;
import java.util.concurrent.CountDownLatch;

/** What holds when the slices share the caller's heap. */
public final class Embedded {
    private static final class Initialised {
        static final boolean WANTED = Casper.wanted("test", 1 << 30, 1);
    }

    public static void nothingIsCopied() throws Throwable {
        Thread unshippable = new Thread();
        Suite.same(unshippable, Suite.run().over(1, slice -> new Suite.Holder(unshippable)).get(0).value);
    }

    public static void aLockOfTheCallerIsNoDeadlock() {
        List<Integer> locked = new Vector<>(List.of(1));
        synchronized (locked) {
            Suite.guardFails("waits for a lock", () -> Suite.run().over(5, slice -> new Suite.Holder(locked.get(0))));
        }
    }

    public static void aPlanRestsAfterALongWaitForACancelledSlice() throws Throwable {
        Suite.equal(true, Casper.wanted("waiting", 0, 1));
        CountDownLatch started = new CountDownLatch(1);
        new Run("waiting", 1, 1).over(5, slice -> {
            if (slice.index == 0) {
                started.await();
                return Suite.Holder.exit(0);
            }
            started.countDown();
            return Suite.hang();
        });
        Suite.equal(false, Casper.wanted("waiting", 0, 1));
        Suite.contains(Suite.lastTrace(), "took too long");
    }

    public static void aClassInitialiserRunsTheLoop() throws Exception {
        Suite.equal(false, Initialised.WANTED);
        Suite.contains(Suite.lastTrace(), "class initialiser");
        Suite.equal(true, Casper.wanted("test", 0, 1));
    }
}
