import casper.runtime.Casper;
import casper.runtime.GuardFailed;
import casper.runtime.Run;

/** The modes, samples and the trace. */
public final class Choices {
    public static void loopModeWantsNothing() throws Exception {
        System.setProperty("casper.mode", "loop");
        Suite.equal(false, Casper.wanted("test", Long.MAX_VALUE, 1000));
        Suite.equal("{\"fragment\": \"test\", \"ran\": \"loop\", \"why\": \"casper.mode is loop\"}", Suite.lastTrace());
    }

    public static void autoWaitsUntilTheWorkRepaysTheStart() throws Throwable {
        System.setProperty("casper.mode", "auto");
        for (int i = 0; i < 1000; i++) {
            Suite.equal(false, Casper.wanted("small", 200_000, 1));
        }
        Suite.equal(false, Casper.wanted("middling", 200_000_000, 1));
        Suite.equal(true, Casper.wantedAtLeast("underrated", 200_000_000, 1));
        Suite.equal(true, Casper.wanted("large", 1_000_000_000, 1));
        Run run = new Run("large", 2, 1);
        run.over(1_000_000_000, slice -> new Suite.Holder(null));
        run.committed();
        Suite.contains(Suite.lastTrace(), "\"ran\": \"threads\", \"plan\": 2");
    }

    public static void autoRestsAFragmentThatKeepsFailing() {
        System.setProperty("casper.mode", "auto");
        int tries = 0;
        for (int i = 0; i < 300; i++) {
            if (Casper.wanted("failing", 1 << 30, 1)) {
                tries++;
                Casper.abandon("failing", new GuardFailed("aliased"));
            }
        }
        Suite.equal(4, tries);
    }

    public static void aSampleIsTheFirstElementsOnThisThread() throws Throwable {
        Run run = Suite.run();
        Suite.equal(5000L, run.sample(1 << 20, slice -> new Suite.Holder(slice.to)).value);
        Suite.equal(7L, run.sample(7, slice -> new Suite.Holder(slice.to)).value);
        Suite.same(Thread.currentThread(), run.sample(7, slice -> new Suite.Holder(Thread.currentThread())).value);
        Suite.equal(false, run.sample(7, slice -> new Suite.Holder(Casper.wanted("inner", 9, 1))).value);
        run.estimate("p", 0.5);
        run.estimate("keys", Double.NaN);
        run.plan(3);
        run.committed();
        Suite.contains(Suite.lastTrace(), "\"plan\": 3");
        Suite.contains(Suite.lastTrace(), "\"estimates\": {\"p\": 0.5, \"keys\": null}}");
    }

    public static void theTraceQuotesText() throws Exception {
        Casper.abandon("a\"b", Suite.thrown(() -> Suite.run().require(false, "\\\n\ud800")));
        Suite.equal("{\"fragment\": \"a\\\"b\", \"ran\": \"loop\", \"why\": \"\\\\\\u000a\\ud800\"}", Suite.lastTrace());
    }
}
