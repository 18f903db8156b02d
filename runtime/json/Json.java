package casper.json;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.StringJoiner;

/** A JSON value, as text. The type oracle and the harness of {@code casper check} write their answers with it. */
public record Json(String text) {
    /** An object that knows its own JSON form. */
    public interface Writable {
        Json json();
    }

    /** Takes null, a boolean, a number, a string, a {@link Writable}, JSON, or a collection or map of those. */
    public static Json of(Object value) {
        if (value instanceof Json json) {
            return json;
        } else if (value instanceof Writable writable) {
            return writable.json();
        } else if (value == null || value instanceof Boolean || value instanceof Number) {
            return new Json(String.valueOf(value));
        } else if (value instanceof CharSequence text) {
            return new Json(quote(withoutLoneSurrogates(text.toString())));
        } else if (value instanceof Collection<?> items) {
            StringJoiner array = new StringJoiner(",", "[", "]");
            items.forEach(item -> array.add(of(item).text));
            return new Json(array.toString());
        } else if (value instanceof Map<?, ?> map) {
            StringJoiner object = new StringJoiner(",", "{", "}");
            map.forEach((name, member) -> object.add(member(name, member)));
            return new Json(object.toString());
        }
        throw new IllegalArgumentException("a " + value.getClass().getName() + " has no JSON form");
    }

    public static Json array(Object... items) {
        return of(Arrays.asList(items));
    }

    /** Names and values alternate. */
    public static Json object(Object... members) {
        StringJoiner object = new StringJoiner(",", "{", "}");
        for (int i = 0; i < members.length; i += 2) {
            object.add(member(members[i], members[i + 1]));
        }
        return new Json(object.toString());
    }

    private static String member(Object name, Object value) {
        return of(name).text + ":" + of(value).text;
    }

    /** Rust's strings cannot hold half of a surrogate pair. */
    private static String withoutLoneSurrogates(String text) {
        StringBuilder whole = new StringBuilder();
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            int c = text.codePointAt(at);
            whole.appendCodePoint(Character.getType(c) == Character.SURROGATE ? '\ufffd' : c);
        }
        return whole.toString();
    }

    /** The text as a string literal, which is the same in JSON and in Java. */
    public static String quote(String text) {
        return '"' + escape(text) + '"';
    }

    /** The inside of such a literal. It is plain ASCII. */
    public static String escape(String text) {
        StringBuilder out = new StringBuilder();
        for (char c : text.toCharArray()) {
            int known = "\"\\\n\r\t".indexOf(c);
            if (known >= 0) {
                out.append('\\').append("\"\\nrt".charAt(known));
            } else if (c < ' ' || c > '~') {
                out.append(String.format("\\u%04x", (int) c));
            } else {
                out.append(c);
            }
        }
        return out.toString();
    }
}
