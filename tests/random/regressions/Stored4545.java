import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4545 extends Shared {
    static Object run(List<Integer> xs, int[] others, Set<Integer> wanted, Map<String, Integer> map3, int givenInteger, Cell meter, Map<Integer, Integer> rates) throws Exception {
        StringBuilder text8 = new StringBuilder();
        for (int x : xs) {
            float t1 = (((float) (+x)) * x);
            for (int y2 : others) t1 += y2;
            if (wanted.contains(x)) {
                {
                    try { map3.put((+t1 != 1.5f) ? null : ("k" + t1).toLowerCase(), (+((x + x) % (x + givenInteger)))); } catch (NullPointerException t4) { meter.count++; }
                }
            }
            for (int y5 = 0; y5 < 3; y5++) {
                try {
                    int t6 = 12 / ((+((short) (+x)) != ((short) (+t1))) ? y5 : givenInteger);
                    {
                        tally += rates.getOrDefault((+t6), 0);
                    }
                } catch (ArithmeticException | NumberFormatException e7) {
                    text8.append((x % 3));
                }
            }
        }
        return new Object[] {map3, text8};
    }
}
