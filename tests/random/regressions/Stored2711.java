import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored2711 extends Shared {
    static Object run(Set<Integer> xs, int[] table, long acc3) throws Exception {
        Map<Integer, Cell> map2 = new LinkedHashMap<>();
        for (int x : xs) {
            {
                Cell t1 = new Cell(); map2.putIfAbsent((+x), t1); map2.putIfAbsent((+table[Math.floorMod(x, 2)]), t1); map2.get((+x)).count++;
            }
            acc3 = Math.min(acc3, (((long) (+x)) * x));
        }
        return new Object[] {map2, acc3};
    }
}
