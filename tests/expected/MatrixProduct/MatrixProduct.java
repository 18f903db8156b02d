/** An innermost loop that updates the same cell on each turn. */
class MatrixProduct {
    static void multiply(int n, double[][] a, double[][] b, double[][] c) {
        // casper: begin MatrixProduct.multiply.1
        // Summary of the proved plan:
        // | c = scatter(range(n), i -> for (j : range(n)) { if ((long) n > 0L) c[c2[i]][j] = fold(range(n),
        // |     c[c2[i]][j], (c_cell, k) -> c_cell + a[i][k] * b[k][j]) })
        translated: {
            planned: {
                casper.runtime.Run run;
                casper.runtime.state.Outputs outputs;
                try {
                    int nIn = n;
                    int work = (int) (2354 + 0.3 * nIn + 2.3 * nIn * nIn);
                    if (!casper.runtime.Casper.wanted("MatrixProduct.multiply.1", nIn, work)) {
                        break planned;
                    }
                    double[][] cIn = c;
                    double[][] aIn = a;
                    double[][] bIn = b;
                    run = new casper.runtime.Run("MatrixProduct.multiply.1", 1, work);
                    outputs = new casper.runtime.state.Outputs();
                    casper.runtime.state.Overlay cOut = outputs.overlay("c", null, null, casper.runtime.state.Access.key(), casper.runtime.state.Access.element());
                    java.util.List<casper.runtime.state.Log> parts = run.over(nIn, slice -> {
                        casper.runtime.state.Log part = new casper.runtime.state.Log();
                        casper.runtime.state.Overlay cHere = cOut.overlay();
                        for (int i = (int) slice.from, end = (int) slice.to; i < end && !slice.cancelled(); i++) {
                            for (int j = 0, end2 = nIn; j < end2; j++) {
                                if (slice.cancelled()) throw new casper.runtime.GuardFailed("the slice was cancelled");
                                if ((long) nIn > 0L) {
                                    double[] index = cIn[i];
                                    double[] index2 = aIn[i];
                                    double cCell = cHere.getDouble(cHere.rows.slotAtSite(0, 0, index), j);
                                    for (int k = 0, end3 = nIn; k < end3; k++) {
                                        cCell += index2[k] * bIn[k][j];
                                    }
                                    cHere.setDouble(cHere.rows.slotAtSite(0, 0, index), j, cCell);
                                }
                            }
                        }
                        return part.addObject(cHere.sealed());
                    });
                    for (casper.runtime.state.Log part : parts) {
                        cOut.absorb(part.next());
                    }
                    new casper.runtime.state.Reach(MatrixProduct.class).from(aIn, "[[D").requireUnchangedBy(cOut);
                    new casper.runtime.state.Reach(MatrixProduct.class).from(bIn, "[[D").requireUnchangedBy(cOut);
                    outputs.check();
                } catch (Throwable failure) {
                    casper.runtime.Casper.abandon("MatrixProduct.multiply.1", failure);
                    break planned;
                }
                outputs.commit();
                run.committed();
                break translated;
            }
            // The original loop follows. It runs on small inputs, and whenever the plan gives up.
        // casper: end
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                for (int k = 0; k < n; k++) {
                    c[i][j] += a[i][k] * b[k][j];
                }
            }
        }
        /* casper: begin MatrixProduct.multiply.1 */ } /* casper: end */
    }
}
