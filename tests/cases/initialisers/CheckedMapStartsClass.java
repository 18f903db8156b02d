import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Looking inside a checked map would initialise the class of its values. */
public class CheckedMapStartsClass {
    static class Plugin implements Serializable {
        static {
            System.out.println("Plugin loaded");
        }
    }

    static int missing(List<String> names, Map<String, ?> known) {
        int n = 0;
        for (String s : names) {
            if (!known.containsKey(s)) n++;
        }
        return n;
    }

    public static void main(String[] a) {
        Map<String, Plugin> m = Collections.checkedMap(new HashMap<>(), String.class, Plugin.class);
        System.out.println(missing(Arrays.asList("a", "b", "c", "d"), m));
    }
}
