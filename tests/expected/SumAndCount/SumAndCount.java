/** Two keyed outputs with the same key. */
class SumAndCount {
    static void tally(int[] keys, int[] values, long[] sum, int[] count) {
        // casper: begin SumAndCount.tally.1
        // Summary of the proved plan:
        // | sum = reduce(map(range(keys.length), i -> emit(keys[i], (long) values[i])), (a, b) -> a + b);
        // | count = reduce(map(keys, k -> emit(k, 1)), (a, b) -> a + b)
        translated: {
            planned: {
                casper.runtime.Run run;
                casper.runtime.state.Outputs outputs;
                try {
                    int[] keysIn = keys;
                    long[] sumIn = sum;
                    int[] valuesIn = values;
                    int[] countIn = count;
                    if (keysIn == null) throw new casper.runtime.GuardFailed("`keys` is null");
                    int value = keysIn.length;
                    if (!casper.runtime.Casper.wanted("SumAndCount.tally.1", value, 7)) {
                        break planned;
                    }
                    run = new casper.runtime.Run("SumAndCount.tally.1", 1, 7);
                    outputs = new casper.runtime.state.Outputs();
                    int keyLimit = casper.runtime.state.Costs.keyLimit(value, 7);
                    casper.runtime.state.Overlay sumOut = outputs.overlay("sum", sumIn, null, casper.runtime.state.Access.element());
                    casper.runtime.state.Overlay countOut = outputs.overlay("count", countIn, null, casper.runtime.state.Access.element());
                    int sumLength = casper.runtime.state.Costs.cells(sumIn.length, keyLimit);
                    run.columns(0, keysIn, valuesIn);
                    java.util.List<casper.runtime.state.Log> parts = run.over(value, slice -> {
                        casper.runtime.state.Log part = new casper.runtime.state.Log();
                        int columnStart = slice.columnStart();
                        int[] keysHere = slice.column(0);
                        int[] valuesHere = slice.column(1);
                        long[] sumPart = new long[sumLength];
                        int[] countPart = new int[sumLength];
                        boolean[] sumSeen = new boolean[sumLength];
                        for (int i = (int) slice.from, end = (int) slice.to; i < end; i++) {
                            int k = keysHere[i - columnStart];
                            sumPart[k] += (long) valuesHere[i - columnStart];
                            countPart[k] += 1;
                            sumSeen[k] = true;
                        }
                        return part.addObject(sumPart).addObject(countPart).addObject(sumSeen);
                    });
                    for (casper.runtime.state.Log part : parts) {
                        long[] sumPart = part.next();
                        int[] countPart = part.next();
                        boolean[] sumSeen = part.next();
                        for (int index = 0; index < sumSeen.length; index++) {
                            if (sumSeen[index]) {
                                sumOut.setLong(0, index, sumOut.getLong(0, index) + sumPart[index]);
                                countOut.setInt(0, index, countOut.getInt(0, index) + countPart[index]);
                            }
                        }
                    }
                    new casper.runtime.state.Reach(SumAndCount.class).from(keysIn, "[I").requireUnchangedBy(countOut);
                    new casper.runtime.state.Reach(SumAndCount.class).from(valuesIn, "[I").requireUnchangedBy(countOut);
                    outputs.check();
                } catch (Throwable failure) {
                    casper.runtime.Casper.abandon("SumAndCount.tally.1", failure);
                    break planned;
                }
                outputs.commit();
                run.committed();
                break translated;
            }
            // The original loop follows. It runs on small inputs, and whenever the plan gives up.
        // casper: end
        for (int i = 0; i < keys.length; i++) {
            int k = keys[i];
            sum[k] += values[i];
            count[k]++;
        }
        /* casper: begin SumAndCount.tally.1 */ } /* casper: end */
    }
}
