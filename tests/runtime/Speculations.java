package casper.runtime;

import java.util.function.LongUnaryOperator;

/** The timer of speculated calls, on a clock of the test's own. Times are in nanoseconds. */
public final class Speculations {
    private static final long SECOND = 1_000_000_000L;

    private final long reading;
    private long now;

    private Speculations(long reading) {
        this.reading = reading;
    }

    /** Whether a slice gives up within ten seconds, if each element has a speculated call and then other work. */
    private boolean givesUp(LongUnaryOperator call, long other) {
        Speculation timer = new Speculation(() -> now += reading);
        try {
            for (long element = 0; now < 10 * SECOND; element++) {
                timer.begin();
                now += call.applyAsLong(element);
                timer.end();
                now += other;
                timer.end();
            }
            return false;
        } catch (GuardFailed e) {
            return true;
        }
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new AssertionError();
        }
    }

    public static void quickCallsThatAreNearlyAllTheWorkEndThePlanSoon() {
        Speculations slice = new Speculations(25);
        require(slice.givesUp(element -> 1000, 10) && slice.now < SECOND);
    }

    public static void callsThatAreHalfOfTheWorkGoOn() {
        require(!new Speculations(25).givesUp(element -> 1000, 1000));
        require(!new Speculations(25).givesUp(element -> 50_000, 50_000));
    }

    public static void aSlowClockIsNotTakenForASlowCall() {
        require(!new Speculations(1500).givesUp(element -> 10, 200));
    }

    public static void rareSlowCallsAmongQuickOnesEndThePlan() {
        require(new Speculations(25).givesUp(element -> element % 100 == 0 ? 5_000_000 : 20, 200));
    }

    public static void onePauseDoesNotEndThePlan() {
        require(!new Speculations(25).givesUp(element -> element == 61 ? 2 * SECOND : 20, 200));
    }
}
