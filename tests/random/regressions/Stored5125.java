import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored5125 extends Shared {
    static Object run(double[] xs, Cell meter) throws Exception {
        int acc1 = 2;
        for (double x : xs) {
            {
                meter.count = Math.max(0, meter.count + (+("k" + x).hashCode())); acc1 = Math.max(acc1, meter.count);
            }
        }
        return new Object[] {acc1};
    }
}
