import casper.runtime.Casper;
import java.util.List;
import java.util.Vector;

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

    public static void aClassInitialiserRunsTheLoop() throws Exception {
        Suite.equal(false, Initialised.WANTED);
        Suite.contains(Suite.lastTrace(), "class initialiser");
        Suite.equal(true, Casper.wanted("test", 0, 1));
    }
}
