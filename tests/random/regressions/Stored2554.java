import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored2554 extends Shared {
    static Object run(int[] xs, int acc1, int givenInteger, boolean acc3, Map<Integer, Integer> rates, int[] bins4) throws Exception {
        Map<Integer, Integer> map2 = new LinkedHashMap<>();
        for (int x : loaded(xs)) {
            {
                if ((x % 2 == 0)) return -1; acc1 += costly((+((+((char) (+x)) >= '0') ? x : -1)));
            }
            if ((+((double) (+x)) == ((double) (+x)))) {
                if ((+x <= 3)) {
                    {
                        if (!map2.containsKey((+((int) (+((short) (+x))))) % 3)) map2.put((+((int) (+((short) (+x))))) % 3, costly((+(x % 1))));
                    }
                }
            } else {
                {
                    acc3 = acc3 && costly((+(x - x))) != 2;
                }
                bins4[digits(x) & 3] = Math.max(bins4[digits(x) & 3], (rates.getOrDefault(x, 1) - ((+((double) (+x)) <= 1.0) ? x : x)));
            }
        }
        return new Object[] {acc1, map2, acc3, bins4};
    }
}
