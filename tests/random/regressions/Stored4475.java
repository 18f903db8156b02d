import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4475 extends Shared {
    static Object run(int[] xs, Map<Integer, List<Integer>> map1, List<Integer> slots) throws Exception {
        for (int x : xs) {
            {
                map1.computeIfAbsent((+((x << x) ^ 1)), t2 -> slots).add((+x));
            }
        }
        return new Object[] {map1};
    }
}
