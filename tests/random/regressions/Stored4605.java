import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4605 extends Shared {
    static Object run(byte[] xs, long givenLong, int givenInteger, int acc4) throws Exception {
        int at1 = 0;
        Map<String, Integer> map2 = new LinkedHashMap<>();
        do {
            if ((+((long) (+at1)) <= givenLong)) {
                {
                    try { map2.put((!(+at1 == givenInteger) && (at1 % 2 == 0)) ? null : ("k" + at1), (+((+xs[at1] == (byte) 100) ? (+at1) : (at1 % givenInteger)))); } catch (NullPointerException t3) { acc4++; }
                }
            }
            at1++;
        } while (at1 < xs.length);
        return new Object[] {at1, map2, acc4};
    }
}
