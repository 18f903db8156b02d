import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored1071 extends Shared {
    static Object run(List<Integer> xs, Set<Integer> set1, Set<Integer> wanted, Cell meter, int givenInteger, Map<Integer, Cell> map3, List<Integer> list4, long givenLong) throws Exception {
        xs.forEach(x -> {
            if ((+(((float) (+x)) + ((float) (+x))) <= ((float) (+x)))) {
                if ((+((long) (+x)) > 4294967296L)) {
                    {
                        set1.add((+(((int) (+((long) (+x)))) % 2))); if (wanted.contains((+((+((long) (+x)) >= ((long) (+x))) ? clamp(x, -2, 1) : (x + x))))) meter.count++;
                    }
                }
            }
            if ((+((long) (+x)) >= ((long) (+x)))) {
                if ((+x >= givenInteger)) return;
                if ((+((char) (+x)) <= ((char) (+x)))) {
                    {
                        Cell t2 = new Cell(); map3.putIfAbsent((+x), t2); map3.putIfAbsent((+(x - givenInteger)), t2); map3.get((+x)).count++;
                    }
                } else {
                    {
                        if (list4.isEmpty()) meter.count = (+((x * x) % 2)); list4.add((+(x * x)));
                    }
                }
            } else {
                {
                    Object t5 = (!(+((long) (+x)) <= givenLong) && (x % 2 == 0)) ? (Object) (+(x * givenInteger)) : (((+x != x) ? ("k" + x) : ("k" + x)) + "a"); if (t5 instanceof String u6) meter.count += u6.length(); else meter.count++;
                }
            }
        });
        return new Object[] {set1, map3, list4};
    }
}
