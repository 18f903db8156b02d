package casper.check;

import java.util.Collection;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes the harness's answers. */
final class Json {
    /** Text that is JSON already. */
    record Raw(String text) {}

    private static final Pattern SURROGATE = Pattern.compile("\\p{Cs}");

    private Json() {}

    /** Names and values, in turn. */
    static String object(Object... members) {
        StringJoiner out = new StringJoiner(",", "{", "}");
        for (int i = 0; i < members.length; i += 2) {
            out.add(value(members[i]) + ":" + value(members[i + 1]));
        }
        return out.toString();
    }

    private static String value(Object value) {
        if (value instanceof String text) {
            // Rust's strings cannot hold half of a surrogate pair.
            return quote(SURROGATE.matcher(text).replaceAll("\ufffd"));
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(Json::value).collect(Collectors.joining(",", "[", "]"));
        }
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream().map(it -> value(it.getKey()) + ":" + value(it.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        return value instanceof Node node ? node.json() : value instanceof Raw raw ? raw.text : String.valueOf(value);
    }

    /** Also a Java literal. */
    static String quote(String text) {
        return '"' + escape(text) + '"';
    }

    static String escape(String text) {
        StringBuilder out = new StringBuilder();
        for (char c : text.toCharArray()) {
            int known = "\"\\\n\r\t".indexOf(c);
            if (known >= 0) {
                out.append('\\').append("\"\\nrt".charAt(known));
            } else {
                out.append(c < ' ' || c > '~' ? String.format("\\u%04x", (int) c) : c);
            }
        }
        return out.toString();
    }
}
