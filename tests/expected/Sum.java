/** A scalar sum. */
class Sum {
    static long total(int[] amounts) {
        long total = 0;
        for (int amount : amounts) {
            total += amount;
        }
        return total;
    }
}
