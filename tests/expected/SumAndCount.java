/** Two keyed outputs with the same key. */
class SumAndCount {
    static void tally(int[] keys, int[] values, long[] sum, int[] count) {
        for (int i = 0; i < keys.length; i++) {
            int k = keys[i];
            sum[k] += values[i];
            count[k]++;
        }
    }
}
