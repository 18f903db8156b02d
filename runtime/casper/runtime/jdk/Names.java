package casper.runtime.jdk;

import java.util.HashSet;
import java.util.Set;

/** A short way to write a set of class or method names. */
public final class Names {
    private Names() {}

    /**
     * Takes a prefix and a list of words, in turns: {@code of("java.util.", "List Set")} gives {@code java.util.List}
     * and {@code java.util.Set}.
     */
    public static Set<String> of(String... groups) {
        Set<String> names = new HashSet<>();
        for (int i = 0; i < groups.length; i += 2) {
            for (String word : groups[i + 1].split(" ")) {
                names.add(groups[i].concat(word));
            }
        }
        return names;
    }
}
