import casper.runtime.Casper;
import casper.runtime.EngineFailed;
import casper.runtime.Run;

/** For a JVM whose settings name a cluster, and whose engine is missing or cannot start. */
public final class BrokenEngine {
    private static final long ELEMENTS = 1_000_000;
    private static final int WORK_NS = 1_000_000;

    /** The shape of generated code. */
    private static String where() {
        lifted:
        if (Casper.wanted("heavy", ELEMENTS, WORK_NS)) {
            Run run = new Run("heavy", 1, WORK_NS);
            try {
                run.over(ELEMENTS, slice -> new Suite.Holder(null));
            } catch (Throwable t) {
                Casper.abandon("heavy", t);
                break lifted;
            }
            run.committed();
            return "plan";
        }
        return "loop";
    }

    public static void engineModeThrowsAndAutoModeGoesOn() throws Exception {
        Suite.same(EngineFailed.class, Suite.thrown(BrokenEngine::where).getClass());
        System.setProperty("casper.mode", "auto");
        Suite.equal("loop", where());
        Suite.equal("plan", where());
        Suite.contains(Suite.lastTrace(), "threads");
    }
}
