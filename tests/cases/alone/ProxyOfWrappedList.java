import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Looking inside a wrapper would call the list's writeReplace. */
public class ProxyOfWrappedList {
    static int saved;

    static final class Names extends AbstractList<String> implements Serializable {
        public String get(int i) {
            return "n" + i;
        }

        public int size() {
            return 5;
        }

        private Object writeReplace() {
            saved++;
            return "names";
        }
    }

    static int letters(List<String> names) {
        int n = 0;
        for (String s : names) {
            n += s.length();
        }
        return n;
    }

    public static void main(String[] a) {
        System.out.println(letters(Arrays.asList("a", "bb", "c")));
        System.out.println(letters(Collections.unmodifiableList(new Names())) + " " + saved);
    }
}
