import java.io.*;
import java.math.*;
import java.nio.file.*;
import java.util.*;

class Stored4213 extends Shared {
    static Object run(int[] xs, double[] slot1) throws Exception {
        for (int i = 0; i < xs.length; i++) {
            {
                if (!((+(((double) (+xs[i])) % ((double) (+i)))) <= slot1[0])) slot1[0] = (+(((double) (+xs[i])) % ((double) (+i))));
            }
        }
        return new Object[] {};
    }
}
