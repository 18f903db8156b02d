import java.util.*;
import java.util.stream.*;

/** A lock is a new object or a string, which the loop's thread may hold. */
public class LockOnNameOrNew {
  static Object lockFor(String name) { return name == null ? new Object() : name; }
  static int fee(String from, String to, int x) { synchronized (lockFor(from)) { synchronized (lockFor(to)) { return x % 7; } } }
  static long total(int[] xs, String from, String to) { long s = 0;
    for (int x : xs) { // @keep
      s += fee(from, to, x);
    }
    return s; }
  public static void main(String[] args) {
    try {
      int[] xs = IntStream.range(0, 5000).toArray(); System.out.println(total(xs, "a", "b")); synchronized ("b") { System.out.println(total(xs, "a", "b")); }
    } catch (Exception e) { System.out.println(e); }
  }
}
