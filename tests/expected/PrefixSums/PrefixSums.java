/** A scan: each element's result depends on the running value. */
class PrefixSums {
    static long[] of(int[] values) {
        long[] sums = new long[values.length];
        long total = 0;
        // casper: begin PrefixSums.of.1
        // Summary of the proved plan:
        // | total = reduce(map(values, v -> emit((long) v)), (a, b) -> a + b);
        // | sums = scatter(map(scan(range(values.length), total, (total, i) -> total + (long) values[i]),
        // |     (total, i) -> emit(i, total + (long) values[i])))
        translated: {
            planned: {
                casper.runtime.Run run;
                casper.runtime.state.Outputs outputs;
                long totalOut;
                try {
                    int[] valuesIn = values;
                    long[] sumsIn = sums;
                    if (valuesIn == null) throw new casper.runtime.GuardFailed("`values` is null");
                    int value = valuesIn.length;
                    int work = casper.runtime.state.Costs.pays(4, 12, 3) ? 4 : 0;
                    if (!casper.runtime.Casper.wanted("PrefixSums.of.1", value, work)) {
                        break planned;
                    }
                    run = new casper.runtime.Run("PrefixSums.of.1", 1, work);
                    outputs = new casper.runtime.state.Outputs();
                    totalOut = total;
                    casper.runtime.state.Overlay sumsOut = outputs.overlay("sums", sumsIn, null, casper.runtime.state.Access.element());
                    java.util.List<Long> totalBefore = new java.util.ArrayList<>();
                    casper.runtime.Rounds rounds = run.rounds(value);
                    while (rounds.next()) {
                        // Pass 1 of 2.
                        run.columns(0, valuesIn);
                        java.util.List<casper.runtime.state.Log> parts = rounds.over(slice -> {
                            casper.runtime.state.Log part = new casper.runtime.state.Log();
                            int columnStart = slice.columnStart();
                            int[] valuesHere = slice.column(0);
                            long totalPart = 0L;
                            for (int i = (int) slice.from, end = (int) slice.to; i < end; i++) {
                                totalPart += (long) valuesHere[i - columnStart];
                            }
                            return part.add(totalPart).add(slice.from < slice.to);
                        });
                        for (casper.runtime.state.Log part : parts) {
                            totalBefore.add(totalOut);
                            long totalPart = part.nextLong();
                            if (part.nextBoolean()) {
                                totalOut += totalPart;
                            }
                        }
                        // Pass 2 of 2.
                        run.columns(0, valuesIn);
                        sumsOut.expectBands(0, value);
                        java.util.List<casper.runtime.state.Log> parts2 = rounds.over(slice -> {
                            casper.runtime.state.Log part = new casper.runtime.state.Log();
                            long totalHere = totalBefore.get(slice.number);
                            int columnStart = slice.columnStart();
                            int[] valuesHere = slice.column(0);
                            int bandStart = (int) slice.from;
                            long[] sumsHere = new long[(int) (slice.to - slice.from)];
                            for (int i = (int) slice.from, end = (int) slice.to; i < end; i++) {
                                totalHere += (long) valuesHere[i - columnStart];
                                sumsHere[i - bandStart] = totalHere;
                            }
                            return part.addObject(sumsHere);
                        });
                        for (casper.runtime.state.Log part : parts2) {
                            sumsOut.absorbBand(part.next());
                        }
                    }
                    outputs.check();
                } catch (Throwable failure) {
                    casper.runtime.Casper.abandon("PrefixSums.of.1", failure);
                    break planned;
                }
                outputs.commit();
                total = totalOut;
                run.committed();
                break translated;
            }
            // The original loop follows. It runs on small inputs, and whenever the plan gives up.
        // casper: end
        for (int i = 0; i < values.length; i++) {
            total += values[i];
            sums[i] = total;
        }
        /* casper: begin PrefixSums.of.1 */ } /* casper: end */
        return sums;
    }
}
