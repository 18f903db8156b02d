import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored5846 extends Shared {
    static Object run(List<String> xs) throws Exception {
        Map<String, Integer> map1 = new LinkedHashMap<>();
        xs.forEach(x -> {
            if (map1.containsKey(x)) map1.put(x, map1.get(x) + ((+x.length() != x.length()) ? (x.length() >> x.length()) : (x.length() >> x.length()))); else map1.put(x, 1);
        });
        return new Object[] {map1};
    }
}
