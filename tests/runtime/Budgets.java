package casper.runtime.auto;

/** Auto mode's budget, on a clock of the test's own. Times are in milliseconds. */
public final class Budgets {
    private static final long MS = 1_000_000;

    private final Budget budget = new Budget();
    private long now;
    private int plans;

    private Budgets() {}

    /** A program that executes one fragment again and again. Its slices together always seem to take twice as long. */
    private static Budgets after(int executions, long estimate, long loop, long plan) {
        Budgets program = new Budgets();
        program.execute(executions, estimate, loop, plan);
        return program;
    }

    private void execute(int executions, long estimate, long loop, long plan) {
        for (int i = 0; i < executions; i++) {
            boolean wanted = budget.objection(estimate * MS, 1, now * MS) == null;
            now += wanted ? plan : loop;
            if (wanted) {
                plans++;
                budget.ran(estimate * MS, 2 * plan * MS, plan * MS);
            }
        }
    }

    private void require(boolean holds) {
        if (!holds) {
            throw new AssertionError(plans + " plans, and " + now + " ms in all");
        }
    }

    public static void aPlanThatOverranRestsForFarLongerThanItLost() {
        Budgets program = new Budgets();
        program.require(!program.budget.restsAfterOverrun(-1));
        program.budget.overran(2000 * MS, 5000 * MS);
        program.require(program.budget.restsAfterOverrun(60_000 * MS) && !program.budget.restsAfterOverrun(70_000 * MS));
    }

    public static void aLargeEstimateStartsAtOnce() {
        Budgets program = after(5, 1000, 1000, 500);
        program.require(program.plans == 5);
    }

    public static void anEstimateThatIsTooHighIsCorrectedByTheClock() {
        Budgets program = after(100, 100, 2, 30);
        program.require(program.plans == 0);
    }

    public static void aPlanThatWinsTakesOver() {
        Budgets program = after(1000, 10, 10, 6);
        program.require(program.plans > 750);
    }

    public static void aPlanMayLoseWhileItWarmsUp() {
        Budgets program = after(0, 10, 10, 40);
        while (program.plans == 0) {
            program.execute(1, 10, 10, 40);
        }
        program.execute(2, 10, 10, 20);
        program.plans = 0;
        program.execute(100, 10, 10, 6);
        program.require(program.plans == 100);
    }

    public static void aPlanThatLosesCostsOnlyASmallShare() {
        Budgets program = after(1000, 10, 10, 20);
        program.require(program.plans > 0 && program.now < 1.05 * 1000 * 10);
    }

    public static void oldGainsDoNotPayForManyLosses() {
        Budgets program = after(10_000, 10, 10, 5);
        program.plans = 0;
        program.execute(1000, 10, 10, 20);
        program.require(program.plans < 100);
    }
}
