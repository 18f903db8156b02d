import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored1837 extends Shared {
    static Object run(List<Item> items, Map<Integer, List<Integer>> map1, List<Integer> slots, long givenLong) throws Exception {
        int acc3 = Integer.MIN_VALUE;
        for (Item item : items) {
            {
                map1.computeIfAbsent((+item.id()), t2 -> slots).add((+Math.min((item.id() - item.name().length()), Math.max(((int) (+item.weight())), 0))));
            }
            if ((item.name().compareTo(item.name()) < 0)) {
                if ((+item.size() == item.size())) continue;
                acc3 = ((item.id() % 2 == 0) || (+item.size() >= givenLong)) ? acc3 + 1 : acc3;
            }
        }
        return new Object[] {map1, acc3};
    }
}
