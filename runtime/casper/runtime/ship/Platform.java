package casper.runtime.ship;

import casper.runtime.GuardFailed;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.TreeMap;

/** What a JVM's results depend on besides the program and its data. A worker must have the driver's. */
final class Platform implements Serializable {
    private static final long serialVersionUID = 1;

    private final TreeMap<String, String> settings = new TreeMap<>();
    private final boolean withDefaults;

    /** @param withDefaults whether the default locale and time zone matter */
    Platform(boolean withDefaults) {
        this.withDefaults = withDefaults;
        // Releases differ in how they print numbers, in Unicode and in time zones; processors differ in Math's last
        // digits.
        settings.put("Java version", System.getProperty("java.version"));
        settings.put("processor", System.getProperty("os.arch").replace("x86_64", "amd64"));
        settings.put("default charset", Charset.defaultCharset().name());
        settings.put("line separator", System.lineSeparator().replace("\r", "CR").replace("\n", "LF"));
        if (withDefaults) {
            settings.put("default locale", Locale.getDefault().toString());
            settings.put("locale for formats", Locale.getDefault(Locale.Category.FORMAT).toString());
            settings.put("locale for display", Locale.getDefault(Locale.Category.DISPLAY).toString());
            settings.put("source of locale data", System.getProperty("java.locale.providers", "the default"));
            settings.put("time zone", TimeZone.getDefault().getID() + " at " + TimeZone.getDefault().getRawOffset()
                    + " ms");
        }
    }

    /**
     * Fails unless this JVM has the driver's settings. It changes none of them, since the program's own tasks may be
     * running here.
     */
    void requireHere() {
        for (Map.Entry<String, String> own : new Platform(withDefaults).settings.entrySet()) {
            if (!own.getValue().equals(settings.get(own.getKey()))) {
                throw new GuardFailed("a worker's " + own.getKey() + " is " + own.getValue() + ", not "
                        + settings.get(own.getKey()));
            }
        }
    }
}
