import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored5271 extends Shared {
    static Object run(int[] xs, Map<Integer, Cell> map2) throws Exception {
        for (int x : xs) {
            {
                Cell t1 = new Cell(); map2.putIfAbsent((+x), t1); map2.putIfAbsent((+(x % 3)), t1); map2.get((+x)).count++;
            }
        }
        return new Object[] {map2};
    }
}
