import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored5379 extends Shared {
    static Object run(List<Long> xs, long givenLong, int givenInteger, Map<Integer, List<Integer>> map3, List<Integer> slots) throws Exception {
        int[] bins1 = new int[4];
        xs.forEach(x -> {
            bins1[(((int) (+x)) + ((int) (+x))) & 3] = ((+x >= givenLong) ? (((int) (+x)) | ((int) (+x))) : 5);
            double t2 = (((double) (+x)) - 0.0);
            if ((!(+((float) (+x)) == 0.0f) ^ (+((int) (+x)) != givenInteger))) t2 = ((((double) (+x)) % 0.5) * ((int) (+x)));
            {
                map3.computeIfAbsent((+(-(((int) (+x))))), t4 -> slots).add((+((int) (+x))));
            }
        });
        return new Object[] {bins1, map3};
    }
}
