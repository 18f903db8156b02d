/** A helper makes a large array from two small dimensions, only at a new peak. */
public class BlankGridAtNewPeak {
    static long[][] blank() {
        return new long[256][256];
    }

    static String run(int[] levels) {
        int peak = -1;
        long[][] grid = null;
        for (int level : levels) {
            if (level > peak) {
                peak = level;
                grid = blank();
            }
        }
        return peak + " " + (grid == null ? 0 : grid.length);
    }

    public static void main(String[] args) {
        int[] levels = new int[30_000_000];
        levels[3] = 9;
        System.out.println(run(levels));
        System.out.println(run(new int[0]));
    }
}
