import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4100 extends Shared {
    static Object run(double[] xs, boolean acc2) throws Exception {
        int at1 = 0;
        do {
            acc2 = acc2 && (xs[at1] <= 3);
            at1++;
        } while (at1 < xs.length);
        return new Object[] {at1, acc2};
    }
}
