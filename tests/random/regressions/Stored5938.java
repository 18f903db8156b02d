import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored5938 extends Shared {
    static Object run(String[] xs) throws Exception {
        Map<String, Integer> map1 = new HashMap<>();
        for (String x : xs) {
            map1.merge((x + "a").substring(1), (x.length() - x.length()), (k2, v3) -> k2 ^ v3);
        }
        return new Object[] {map1};
    }
}
