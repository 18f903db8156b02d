import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4537 extends Shared {
    static Object run(int[] xs, String givenString, Cell meter) throws Exception {
        Map<String, Integer> map2 = new LinkedHashMap<>();
        for (int x : xs) {
            short t1 = ((+((long) (+x)) != ((long) (+x))) ? ((short) (+x)) : (short) 0);
            {
                try { map2.put((+((double) (+t1)) > -2.0) ? null : ("k" + x).trim(), (+x)); } catch (NullPointerException t3) { meter.count++; }
            }
        }
        return new Object[] {map2};
    }
}
