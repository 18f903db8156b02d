import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored2037 extends Shared {
    static Object run(List<Integer> xs, Map<Integer, List<Integer>> map1, List<Integer> slots) throws Exception {
        for (var x : xs) {
            {
                map1.computeIfAbsent((+(x * 1)), t2 -> slots).add((+x));
            }
        }
        return new Object[] {map1};
    }
}
