import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored2973 extends Shared {
    static Object run(List<Character> xs, Map<String, Integer> map1, int givenInteger, int[] slot3) throws Exception {
        xs.forEach(x -> {
            {
                try { map1.put((+((long) (+x)) <= ((long) (+x))) ? null : (("k" + x) + ("k" + x)).substring(1), (+(+((int) (+x))))); } catch (NullPointerException t2) { slot3[0]++; }
            }
        });
        return new Object[] {map1};
    }
}
