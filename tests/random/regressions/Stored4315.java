import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4315 extends Shared {
    static Object run(List<Integer> xs, String acc2) throws Exception {
        double acc1 = -2.0;
        for (Integer x : xs) {
            {
                if (!((+Math.sqrt(((double) (+x)))) <= acc1)) acc1 = (+Math.sqrt(((double) (+x))));
            }
            if ((+((long) (+x)) >= ((long) (+x)))) {
                if ((+x == x)) {
                    {
                        if (("k" + x).length() >= acc2.length()) acc2 = ("k" + x);
                    }
                }
            }
        }
        return new Object[] {acc1, acc2};
    }
}
