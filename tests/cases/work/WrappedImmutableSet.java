import java.util.*;
import java.util.stream.*;

/** Very many wrappers stand around one large immutable set. */
public class WrappedImmutableSet {
    static final class User {
        final int id; final Set<Integer> allowed;
        User(int id, Set<Integer> allowed) { this.id = id; this.allowed = Collections.unmodifiableSet(allowed); }
    }
    static int count(List<User> users) {
        int n = 0;
        for (User u : users) {
            if (u.allowed.contains(u.id)) n++;
        }
        return n;
    }
    public static void main(String[] args) throws Exception {
        try {
            Set<Integer> all = IntStream.range(0, 200_000).map(i -> 3 * i).boxed().collect(Collectors.toUnmodifiableSet());
            System.out.println(count(IntStream.range(0, 200_000).mapToObj(i -> new User(i, all)).collect(Collectors.toList())));
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }
}
