package casper.runtime;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Appends one JSON line per execution of a fragment to the file that {@code casper.trace} names. */
final class Trace {
    private Trace() {}

    private static boolean enabled() {
        try {
            return System.getProperty("casper.trace") != null;
        } catch (SecurityException e) {
            return false;
        }
    }

    static void loop(String id, String why) {
        if (enabled()) {
            append(quote(start(id, "loop").append(", \"why\": "), why));
        }
    }

    static void ran(Run run, String where) {
        if (enabled()) {
            StringBuilder line = start(run.id, where).append(", \"plan\": ").append(run.plan);
            line.append(", \"elements\": ").append(run.elements).append(", \"slices\": ").append(run.slices);
            append(numbers(numbers(line, "estimates", run.estimates), "counters", run.counters));
        }
    }

    private static StringBuilder numbers(StringBuilder line, String name, Map<String, ? extends Number> numbers) {
        if (numbers.isEmpty()) {
            return line;
        }
        quote(line.append(", "), name);
        String separator = ": {";
        for (Map.Entry<String, ? extends Number> number : numbers.entrySet()) {
            Number value = number.getValue();
            quote(line.append(separator), number.getKey()).append(": ");
            line.append(Double.isFinite(value.doubleValue()) ? value : null);
            separator = ", ";
        }
        return line.append('}');
    }

    private static StringBuilder start(String id, String where) {
        return quote(quote(new StringBuilder("{\"fragment\": "), id).append(", \"ran\": "), where);
    }

    private static StringBuilder quote(StringBuilder out, String text) {
        out.append('"');
        for (char c : String.valueOf(text).toCharArray()) {
            if (c == '"' || c == '\\') {
                out.append('\\').append(c);
            } else if (c < ' ' || c > '~') {
                out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
            } else {
                out.append(c);
            }
        }
        return out.append('"');
    }

    private static synchronized void append(StringBuilder line) {
        try (OutputStream out = new FileOutputStream(System.getProperty("casper.trace"), true)) {
            out.write(line.append("}\n").toString().getBytes(StandardCharsets.US_ASCII));
        } catch (IOException e) {
            Settings.warn("casper.trace", "cannot write the trace: " + e.getMessage());
        }
    }
}
