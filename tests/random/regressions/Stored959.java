import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored959 extends Shared {
    static Object run(long[] xs, int givenInteger, int[] slot1, int acc2) throws Exception {
        for (int i = 1; i < xs.length; i += 2) {
            if ((+((int) (+xs[i])) < givenInteger)) {
                {
                    if (slot1[0] <= 0 && costly((+((+slot1[0] == i) ? (i - i) : (switch (i & 3) { case 0 -> i; case 1, 2 -> 4; default -> i; })))) > 1) slot1[0] = (+slot1[0]);
                }
            } else {
                {
                    if (acc2 <= 0 && costly((+acc2)) > 1) acc2 = (+((i - 7) / -1));
                }
            }
        }
        return new Object[] {acc2};
    }
}
