package casper.runtime;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Appends one JSON line per execution of a fragment to the file that {@code casper.trace} names. */
final class Trace {
    private Trace() {}

    static boolean enabled() {
        return System.getProperty("casper.trace") != null;
    }

    static void loop(String id, String why) {
        if (enabled()) {
            append(quote(start(id, "loop").append(", \"why\": "), why));
        }
    }

    static void ran(String id, String where, int plan, long elements, int slices, Map<String, Double> estimates) {
        if (!enabled()) {
            return;
        }
        StringBuilder line = start(id, where).append(", \"plan\": ").append(plan);
        line.append(", \"elements\": ").append(elements).append(", \"slices\": ").append(slices);
        if (!estimates.isEmpty()) {
            String separator = ", \"estimates\": {";
            for (Map.Entry<String, Double> estimate : estimates.entrySet()) {
                Double value = estimate.getValue();
                quote(line.append(separator), estimate.getKey()).append(": ");
                line.append(Double.isFinite(value) ? value : null);
                separator = ", ";
            }
            line.append('}');
        }
        append(line);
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
