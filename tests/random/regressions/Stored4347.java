import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4347 extends Shared {
    static Object run(List<Item> items, Map<Integer, List<Integer>> map1, int givenInteger, List<Integer> slots) throws Exception {
        for (Item item : items) {
            {
                map1.computeIfAbsent((+Math.addExact(item.id(), givenInteger)), t2 -> slots).add((+Math.floorMod(item.id(), 3)));
            }
        }
        return new Object[] {map1};
    }
}
