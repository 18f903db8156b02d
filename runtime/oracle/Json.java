package casper.oracle;

import java.util.Arrays;
import java.util.Collection;
import java.util.StringJoiner;

/** Writes JSON. A value is anything whose {@code toString} is JSON already: a number, a boolean, null, a list. */
final class Json {
    private Json() {}

    static String string(CharSequence text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int c : text.toString().codePoints().toArray()) {
            if (c == '"' || c == '\\') {
                quoted.append('\\').append((char) c);
            } else if (c < ' ' || Character.getType(c) == Character.SURROGATE) {
                quoted.append(' ');
            } else {
                quoted.appendCodePoint(c);
            }
        }
        return quoted.append('"').toString();
    }

    static String array(Object... values) {
        return array(Arrays.asList(values));
    }

    static String array(Collection<?> values) {
        StringJoiner array = new StringJoiner(",", "[", "]");
        for (Object value : values) {
            array.add(String.valueOf(value));
        }
        return array.toString();
    }

    /** Keys and values alternate. */
    static String object(Object... entries) {
        StringBuilder object = new StringBuilder("{");
        for (int i = 0; i < entries.length; i += 2) {
            object.append(i == 0 ? "\"" : ",\"").append(entries[i]).append("\":").append(entries[i + 1]);
        }
        return object.append('}').toString();
    }
}
