package casper.runtime.state;

import casper.runtime.Run;

/** The choice among a loop's plans. */
public final class Costs {
    private Costs() {}

    /** The number, from 1, of the first plan that moved the fewest bytes on the sample. */
    public static int cheapest(Run run, long... bytes) {
        int best = 0;
        for (int plan = 0; plan < bytes.length; plan++) {
            run.estimate("cost of plan " + (plan + 1), bytes[plan]);
            best = bytes[plan] < bytes[best] ? plan : best;
        }
        run.plan(best + 1);
        return best + 1;
    }
}
