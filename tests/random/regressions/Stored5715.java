import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored5715 extends Shared {
    static Object run(List<Item> items, List<Integer> slots) throws Exception {
        Map<Integer, List<Integer>> map1 = new LinkedHashMap<>();
        for (Item item : items) {
            {
                map1.computeIfAbsent((+item.id()), t2 -> slots).add((+item.id()));
            }
        }
        return new Object[] {map1};
    }
}
