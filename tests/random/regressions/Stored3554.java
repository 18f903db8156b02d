import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored3554 extends Shared {
    static Object run(List<String> xs, boolean acc1, int[] out) throws Exception {
        for (int i = 0; i < xs.size(); i++) {
            acc1 = acc1 && xs.get(i).isEmpty();
            out[i] += (i + i);
        }
        return new Object[] {acc1};
    }
}
