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
        for (Link link : links) {
            outDegree[link.from]++;
        }
        double[] rank = new double[pages];
        Arrays.fill(rank, 1.0);
        for (int round = 0; round < rounds; round++) {
            double[] received = new double[pages];
            for (Link link : links) {
                received[link.to] += rank[link.from] / outDegree[link.from];
            }
            for (int page = 0; page < pages; page++) {
                rank[page] = 1 - DAMPING + DAMPING * received[page];
            }
        }
        return rank;
    }
}
