/** An early exit. */
class FirstNegative {
    static int find(int[] values) {
        int found = -1;
        // casper: begin FirstNegative.find.1
        // Summary of the proved plan:
        // | found = reduce(map(range(values.length), i -> if (values[i] < 0) { emit(i); stop }), (a, b) -> b)
        translated: {
            planned: {
                casper.runtime.Run run;
                int foundOut = 0;
                boolean foundWritten = false;
                try {
                    int[] valuesIn = values;
                    if (valuesIn == null) throw new casper.runtime.GuardFailed("`values` is null");
                    int value = valuesIn.length;
                    if (!casper.runtime.Casper.wanted("FirstNegative.find.1", value, 6)) {
                        break planned;
                    }
                    run = new casper.runtime.Run("FirstNegative.find.1", 1, 6);
                    casper.runtime.Rounds rounds = run.rounds(value).expectingExit();
                    while (rounds.next()) {
                        run.columns(0, valuesIn);
                        java.util.List<casper.runtime.state.Log> parts = rounds.over(slice -> {
                            casper.runtime.state.Log part = new casper.runtime.state.Log();
                            int columnStart = slice.columnStart();
                            int[] valuesHere = slice.column(0);
                            int foundPart = 0;
                            boolean foundSeen = false;
                            scan: for (int i = (int) slice.from, end = (int) slice.to; i < end && !slice.cancelled(); i++) {
                                if (valuesHere[i - columnStart] < 0) {
                                    foundPart = i;
                                    foundSeen = true;
                                    part.exit = 1;
                                    break scan;
                                }
                            }
                            return part.add(foundPart).add(foundSeen);
                        });
                        for (casper.runtime.state.Log part : parts) {
                            int foundPart = (int) part.nextLong();
                            if (part.nextBoolean()) {
                                foundOut = foundPart;
                                foundWritten = true;
                            }
                        }
                    }
                } catch (Throwable failure) {
                    casper.runtime.Casper.abandon("FirstNegative.find.1", failure);
                    break planned;
                }
                if (foundWritten) {
                    found = foundOut;
                }
                run.committed();
                break translated;
            }
            // The original loop follows. It runs on small inputs, and whenever the plan gives up.
        // casper: end
        for (int i = 0; i < values.length; i++) {
            if (values[i] < 0) {
                found = i;
                break;
            }
        }
        /* casper: begin FirstNegative.find.1 */ } /* casper: end */
        return found;
    }
}
