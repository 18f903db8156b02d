public class Sum {
    static int weight(int x) {
        return x;
    }

    static int total(int[] xs) {
        int total = 0;
        // casper: begin Sum.total.1
        // Proved summary:
        // | total = reduce(map(xs, x -> emit(Sum.weight(x))), (a, b) -> a + b)
        translated: {
            planned: {
                casper.runtime.Run run;
                int totalOut;
                try {
                    int[] xsIn = xs;
                    if (!casper.runtime.Casper.wanted("Sum.total.1", xsIn.length, 3)) {
                        break planned;
                    }
                    if (xsIn == null) throw new casper.runtime.GuardFailed("`xs` is null");
                    run = new casper.runtime.Run("Sum.total.1", 1, 3);
                    int count = xsIn.length;
                    totalOut = total;
                    run.columns(0, xsIn);
                    java.util.List<casper.runtime.state.Log> parts = run.over(count, slice -> {
                        casper.runtime.state.Log part = new casper.runtime.state.Log();
                        int columnStart = slice.columnStart();
                        int[] xsHere = slice.column(0);
                        int totalPart = 0;
                        for (int i = (int) slice.from, end = (int) slice.to; i < end; i++) {
                            int x = xsHere[i - columnStart];
                            totalPart += Sum.weight(x);
                        }
                        return part.add(totalPart).add(slice.from < slice.to);
                    });
                    for (casper.runtime.state.Log part : parts) {
                        int totalPart = (int) part.nextLong();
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
        for (int x : xs) {
            total += weight(x);
        }
        /* casper: begin Sum.total.1 */ } /* casper: end */
        return total;
    }

    public static void main(String[] args) {
        for (int total : new int[] {total(new int[] {1, 2, 3})}) {
            System.out.println("total " + total);
        }
    }
}
