package workloads;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

public class PageRank {
    public static final double DAMPING = 0.85;

    /** Serializable for the hand-written rivals. */
    public static final class Link implements Serializable {
        private static final long serialVersionUID = 1;

        public final int from;
        public final int to;

        public Link(int from, int to) {
            this.from = from;
            this.to = to;
        }
    }

    public static double[] run(List<Link> links, int pages, int rounds) {
        int[] outDegree = new int[pages];
        // casper: begin PageRank.run.1
        // Proved summary:
        // | outDegree = reduce(map(links, link -> emit(link.from, 1)), (a, b) -> a + b)
        translated: {
            planned: {
                casper.runtime.Run run;
                casper.runtime.state.Outputs outputs;
                try {
                    casper.runtime.state.Known known = new casper.runtime.state.Known();
                    List<Link> linksIn = links;
                    int work = casper.runtime.state.Costs.pays(4, 4, 0) || casper.runtime.state.Costs.isRemote(linksIn) ? 4 : 0;
                    if (!casper.runtime.Casper.wanted("PageRank.run.1", casper.runtime.Casper.size(linksIn), work)) {
                        break planned;
                    }
                    int[] outDegreeIn = outDegree;
                    if (!known.admits(linksIn)) throw new casper.runtime.GuardFailed("the methods of this List were not analysed");
                    if (linksIn == null) throw new casper.runtime.GuardFailed("`links` is null");
                    run = new casper.runtime.Run("PageRank.run.1", 1, work);
                    outputs = new casper.runtime.state.Outputs();
                    List<? extends Link> elements = run.elements(linksIn);
                    int keyLimit = casper.runtime.state.Costs.keyLimit(casper.runtime.Casper.size(linksIn), work);
                    casper.runtime.state.Overlay outDegreeOut = outputs.overlay("outDegree", outDegreeIn, null, casper.runtime.state.Access.element());
                    int outDegreeLength = casper.runtime.state.Costs.cells(outDegreeIn.length, keyLimit);
                    List<casper.runtime.state.Log> parts = run.over(elements.size(), slice -> {
                        casper.runtime.state.Log part = new casper.runtime.state.Log();
                        int[] outDegreePart = new int[outDegreeLength];
                        boolean[] outDegreeSeen = new boolean[outDegreeLength];
                        for (int at = (int) slice.from, end = (int) slice.to; at < end; at++) {
                            Link link = elements.get(at);
                            if (link == null) throw new casper.runtime.GuardFailed("`link` is null");
                            int index = link.from;
                            outDegreePart[index] += 1;
                            outDegreeSeen[index] = true;
                        }
                        return part.addObject(outDegreePart).addObject(outDegreeSeen);
                    });
                    for (casper.runtime.state.Log part : parts) {
                        int[] outDegreePart = part.next();
                        boolean[] outDegreeSeen = part.next();
                        for (int index = 0; index < outDegreeSeen.length; index++) {
                            if (outDegreeSeen[index]) {
                                outDegreeOut.setInt(0, index, outDegreeOut.getInt(0, index) + outDegreePart[index]);
                            }
                        }
                    }
                    outputs.check();
                } catch (Throwable failure) {
                    casper.runtime.Casper.abandon("PageRank.run.1", failure);
                    break planned;
                }
                outputs.commit();
                run.committed();
                break translated;
            }
            // The original loop follows. It runs on small inputs, and whenever the plan gives up.
        // casper: end
        for (Link link : links) {
            outDegree[link.from]++;
        }
        /* casper: begin PageRank.run.1 */ } /* casper: end */
        double[] rank = new double[pages];
        Arrays.fill(rank, 1.0);
        for (int round = 0; round < rounds; round++) {
            double[] received = new double[pages];
            // casper: begin PageRank.run.3
            // Proved summary:
            // | received = reduce(map(links, link -> emit(link.to, rank[link.from] / (double)
            // |     outDegree[link.from])), (a, b) -> a + b)
            // Floating-point arithmetic is regrouped, so the last digits may differ from the loop's.
            translated: {
                planned: {
                    casper.runtime.Run run;
                    casper.runtime.state.Outputs outputs;
                    try {
                        casper.runtime.state.Known known = new casper.runtime.state.Known();
                        List<Link> linksIn = links;
                        int work = casper.runtime.state.Costs.pays(6, 4, 0) || casper.runtime.state.Costs.isRemote(linksIn) ? 6 : 0;
                        if (!casper.runtime.Casper.wanted("PageRank.run.3", casper.runtime.Casper.size(linksIn), work)) {
                            break planned;
                        }
                        double[] receivedIn = received;
                        double[] rankIn = rank;
                        int[] outDegreeIn = outDegree;
                        if (!known.admits(linksIn)) throw new casper.runtime.GuardFailed("the methods of this List were not analysed");
                        if (linksIn == null) throw new casper.runtime.GuardFailed("`links` is null");
                        run = new casper.runtime.Run("PageRank.run.3", 1, work);
                        outputs = new casper.runtime.state.Outputs();
                        List<? extends Link> elements = run.elements(linksIn);
                        int keyLimit = casper.runtime.state.Costs.keyLimit(casper.runtime.Casper.size(linksIn), work);
                        casper.runtime.state.Overlay receivedOut = outputs.overlay("received", receivedIn, null, casper.runtime.state.Access.element());
                        int receivedLength = casper.runtime.state.Costs.cells(receivedIn.length, keyLimit);
                        List<casper.runtime.state.Log> parts = run.over(elements.size(), slice -> {
                            casper.runtime.state.Log part = new casper.runtime.state.Log();
                            double[] receivedPart = new double[receivedLength];
                            boolean[] receivedSeen = new boolean[receivedLength];
                            for (int at = (int) slice.from, end = (int) slice.to; at < end; at++) {
                                Link linkIn = elements.get(at);
                                if (linkIn == null) throw new casper.runtime.GuardFailed("`link` is null");
                                int index = linkIn.to;
                                double emitted = rankIn[linkIn.from] / (double) outDegreeIn[linkIn.from];
                                if (!receivedSeen[index]) {
                                    receivedPart[index] = emitted;
                                } else {
                                    receivedPart[index] += emitted;
                                }
                                receivedSeen[index] = true;
                            }
                            return part.addObject(receivedPart).addObject(receivedSeen);
                        });
                        for (casper.runtime.state.Log part : parts) {
                            double[] receivedPart = part.next();
                            boolean[] receivedSeen = part.next();
                            for (int index = 0; index < receivedSeen.length; index++) {
                                if (receivedSeen[index]) {
                                    receivedOut.setDouble(0, index, receivedOut.getDouble(0, index) + receivedPart[index]);
                                }
                            }
                        }
                        outputs.check();
                    } catch (Throwable failure) {
                        casper.runtime.Casper.abandon("PageRank.run.3", failure);
                        break planned;
                    }
                    outputs.commit();
                    run.committed();
                    break translated;
                }
                // The original loop follows. It runs on small inputs, and whenever the plan gives up.
            // casper: end
            for (Link link : links) {
                received[link.to] += rank[link.from] / outDegree[link.from];
            }
            /* casper: begin PageRank.run.3 */ } /* casper: end */
            // casper: begin PageRank.run.4
            // Proved summary:
            // | rank = scatter(map(range(pages), page -> emit(page, 0.15000000000000002 + 0.85 * received[page])))
            translated: {
                planned: {
                    casper.runtime.Run run;
                    casper.runtime.state.Outputs outputs;
                    try {
                        int pagesIn = pages;
                        int work = casper.runtime.state.Costs.pays(3, 8, 3) ? 3 : 0;
                        if (!casper.runtime.Casper.wanted("PageRank.run.4", pagesIn, work)) {
                            break planned;
                        }
                        double[] rankIn = rank;
                        double[] receivedIn = received;
                        run = new casper.runtime.Run("PageRank.run.4", 1, work);
                        outputs = new casper.runtime.state.Outputs();
                        casper.runtime.state.Overlay rankOut = outputs.overlay("rank", rankIn, null, casper.runtime.state.Access.element());
                        List<casper.runtime.state.Log> parts = run.over(pagesIn, slice -> {
                            casper.runtime.state.Log part = new casper.runtime.state.Log();
                            casper.runtime.state.Overlay rankHere = rankOut.overlay();
                            for (int page = (int) slice.from, end = (int) slice.to; page < end; page++) {
                                rankHere.setDouble(0, page, 0.15000000000000002 + 0.85 * receivedIn[page]);
                            }
                            return part.addObject(rankHere.sealed());
                        });
                        for (casper.runtime.state.Log part : parts) {
                            rankOut.absorb(part.next());
                        }
                        outputs.check();
                    } catch (Throwable failure) {
                        casper.runtime.Casper.abandon("PageRank.run.4", failure);
                        break planned;
                    }
                    outputs.commit();
                    run.committed();
                    break translated;
                }
                // The original loop follows. It runs on small inputs, and whenever the plan gives up.
            // casper: end
            for (int page = 0; page < pages; page++) {
                rank[page] = 1 - DAMPING + DAMPING * received[page];
            }
            /* casper: begin PageRank.run.4 */ } /* casper: end */
        }
        return rank;
    }
}
