import java.util.*;
import java.util.stream.*;

/** The locks are the JDK's own empty objects. */
public class LockOnEmptySingletons {
  static int pair(Object a, Object b, int x) { synchronized (a) { synchronized (b) { return x % 7; } } }
  static int fee(int x) { return x % 2 == 0 ? pair(Collections.emptyList(), Optional.empty(), x) : pair(Optional.empty(), Collections.emptyList(), x); }
  static long total(int[] xs) { long s = 0;
    for (int x : xs) { // @keep
      s += fee(x);
    }
    return s; }
  public static void main(String[] args) {
    try {
      System.out.println(total(IntStream.range(0, 3000000).toArray()));
    } catch (Exception e) { System.out.println(e); }
  }
}
