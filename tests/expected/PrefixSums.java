/** A scan: each element's result depends on the running value. */
class PrefixSums {
    static long[] of(int[] values) {
        long[] sums = new long[values.length];
        long total = 0;
        for (int i = 0; i < values.length; i++) {
            total += values[i];
            sums[i] = total;
        }
        return sums;
    }
}
