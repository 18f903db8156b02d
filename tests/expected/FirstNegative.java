/** An early exit. */
class FirstNegative {
    static int find(int[] values) {
        int found = -1;
        for (int i = 0; i < values.length; i++) {
            if (values[i] < 0) {
                found = i;
                break;
            }
        }
        return found;
    }
}
