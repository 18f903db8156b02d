import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored1309 extends Shared {
    static Object run(int[][] grid, int from, int to, int[] table, Set<Integer> wanted) throws Exception {
        int acc4 = 3;
        Map<Integer, Integer> map5 = new LinkedHashMap<>();
        for (int i = 0; i < grid.length; i++) {
            String t1 = (("k" + grid[i].length) + "");
            for (int y2 : grid[i]) t1 += y2;
            for (int y3 = from; y3 < to; y3++) {
                if ((y3 % 2 == 0)) {
                    if (acc4 == 0) acc4 = table[Math.floorMod(grid[i][y3], 2)];
                    {
                        map5.putIfAbsent((+(grid[i].length % y3)), 0); map5.put((+(grid[i].length % y3)), map5.get((+(grid[i].length % y3))) + (+(wanted.contains(grid[i].length) ? ((int) (+((long) t1.length()))) : 0)));
                    }
                }
            }
        }
        return new Object[] {acc4, map5};
    }
}
