import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored3353 extends Shared {
    static Object run(String[] xs, long givenLong, String givenString, Map<Integer, Integer> rates, int acc5) throws Exception {
        int at1 = 0;
        Map<String, Integer> map3 = new LinkedHashMap<>();
        while (at1 < xs.length) {
            long t2 = (Math.abs(((long) xs[at1].length())));
            {
                try { map3.put((at1 % 2 == 0) ? null : ((+at1 > at1) ? xs[at1].toLowerCase() : givenString), (+rates.getOrDefault((at1 * at1), 1))); } catch (NullPointerException t4) { acc5++; }
            }
            at1++;
        }
        return new Object[] {at1, map3, acc5};
    }
}
