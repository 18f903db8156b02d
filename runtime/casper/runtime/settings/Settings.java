package casper.runtime.settings;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;

/** The {@code casper.*} system properties. A bad value gets one warning and the default. */
public final class Settings {
    private static final int MAX_COUNT = 1_000_000;
    private static final Set<String> WARNED = Collections.synchronizedSet(new HashSet<String>());

    private Settings() {}

    /** {@code auto}, {@code engine} or {@code loop}. */
    public static String mode() {
        String mode = System.getProperty("casper.mode", "auto");
        if (mode.equals("auto") || mode.equals("engine") || mode.equals("loop")) {
            return mode;
        }
        warn("casper.mode", "casper.mode is \"" + mode + "\", not auto, engine or loop; using auto");
        return "auto";
    }

    public static boolean engineMode() {
        return mode().equals("engine");
    }

    public static int count(String property, int otherwise) {
        String text = System.getProperty(property);
        if (text == null) {
            return otherwise;
        }
        int count;
        try {
            count = Integer.parseInt(text.trim());
        } catch (NumberFormatException e) {
            count = 0;
        }
        if (count < 1 || count > MAX_COUNT) {
            warn(property, property + " is \"" + text + "\", not a number from 1 to " + MAX_COUNT + "; ignoring it");
            return otherwise;
        }
        return count;
    }

    /** Prints the first warning on each topic. */
    public static void warn(String topic, String message) {
        if (WARNED.add(topic)) {
            System.err.println("casper: warning: " + message);
        }
    }
}
