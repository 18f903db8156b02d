/** A scalar sum. */
class Sum {
    static long total(int[] amounts) {
        long total = 0;
        // casper: begin Sum.total.1
        // Summary of the proved plan:
        // | total = reduce(map(amounts, amount -> emit((long) amount)), (a, b) -> a + b)
        translated: {
            planned: {
                casper.runtime.Run run;
                long totalOut;
                try {
                    int[] amountsIn = amounts;
                    if (!casper.runtime.Casper.wanted("Sum.total.1", amountsIn.length, 2)) {
                        break planned;
                    }
                    if (amountsIn == null) throw new casper.runtime.GuardFailed("`amounts` is null");
                    run = new casper.runtime.Run("Sum.total.1", 1, 2);
                    int count = amountsIn.length;
                    totalOut = total;
                    run.columns(0, amountsIn);
                    java.util.List<casper.runtime.state.Log> parts = run.over(count, slice -> {
                        casper.runtime.state.Log part = new casper.runtime.state.Log();
                        int columnStart = slice.columnStart();
                        int[] amountsHere = slice.column(0);
                        long totalPart = 0L;
                        for (int i = (int) slice.from, end = (int) slice.to; i < end; i++) {
                            int amount = amountsHere[i - columnStart];
                            totalPart += (long) amount;
                        }
                        return part.add(totalPart).add(slice.from < slice.to);
                    });
                    for (casper.runtime.state.Log part : parts) {
                        long totalPart = part.nextLong();
                        if (part.nextBoolean()) {
                            totalOut += totalPart;
                        }
                    }
                } catch (Throwable failure) {
                    casper.runtime.Casper.abandon("Sum.total.1", failure);
                    break planned;
                }
                total = totalOut;
                run.committed();
                break translated;
            }
            // The original loop follows. It runs on small inputs, and whenever the plan gives up.
        // casper: end
        for (int amount : amounts) {
            total += amount;
        }
        /* casper: begin Sum.total.1 */ } /* casper: end */
        return total;
    }
}
