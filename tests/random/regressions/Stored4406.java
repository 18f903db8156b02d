import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4406 extends Shared {
    static Object run(int[] xs, int givenInteger, int acc3, List<Integer> list4) throws Exception {
        int at1 = 0;
        int acc2 = 0;
        while (at1 < xs.length) {
            if ((at1 | givenInteger) <= acc2) { acc2 = (at1 | givenInteger); acc3 = ((xs[at1] / at1) + (switch (at1 & 3) { case 0 -> at1; case 1, 2 -> 4; default -> at1; })); }
            if ((+((double) (+xs[at1])) < 1.0)) break;
            list4.add(("k" + xs[at1]).length());
            at1++;
        }
        return new Object[] {at1, acc2, acc3, list4};
    }
}
