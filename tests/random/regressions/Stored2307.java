import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored2307 extends Shared {
    static Object run(int[][] grid, int from, int to, Integer boxed8, int acc9) throws Exception {
        int acc3 = 1;
        for (int i = 0; i < grid.length; i++) {
            for (int y1 : grid[i]) {
                long t2 = ((long) (+((double) (+y1))));
                {
                    acc3 = Math.min(100, acc3 + (+y1));
                }
            }
            int t4 = (i - Integer.MAX_VALUE);
            for (int y5 = from; y5 < to; y5++) {
                if ((+((double) (+i)) != ((double) (+y5)))) continue;
                {
                    Object t6 = (+((long) (+y5)) == Long.MIN_VALUE) ? (Object) (+grid[i][y5]) : ("k" + y5).trim().trim(); if (t6 instanceof String u7) acc9 += u7.length(); else acc9++;
                }
            }
        }
        return new Object[] {acc3, boxed8, acc9};
    }
}
