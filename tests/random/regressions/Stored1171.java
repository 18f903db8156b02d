import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored1171 extends Shared {
    static Object run(List<Long> xs, List<int[]> list2) throws Exception {
        int[] buffer1 = new int[2];
        for (Long x : xs) {
            {
                buffer1[0] = (+((((int) (+x)) | ((int) (+x))) ^ 2)); buffer1[1] = (+(((int) (+x)) << ((int) (+x)))); list2.add(buffer1);
            }
        }
        return new Object[] {list2};
    }
}
