package casper.check;

import casper.json.Json;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A value as a tree, free of any class loader.
 *
 * @param name its place in its parent, such as {@code .total} or {@code [2]}
 * @param type its class's simple name; {@code same} for an object that was seen before, at the place in {@code text}
 * @param text null for a container or an object
 */
record Node(String name, String type, String text, List<Node> parts) implements Json.Writable {
    private static final Pattern REAL = Pattern.compile("-?\\d+[.,]\\d+(?:E-?\\d+)?");
    private static final Set<String> BARE = Set.of("null", "Boolean", "Integer", "Double");
    private static final int LONGEST = 400;

    static Node leaf(String name, String type, String text) {
        return new Node(name, type, text, List.of());
    }

    /** The first place where two trees differ, with what each has there. */
    record Difference(String place, String original, String translation) {}

    /**
     * The first difference from the other tree, or null. With {@code regrouped}, floating-point numbers need only be
     * close, in strings too.
     */
    Difference compare(Node other, String parent, boolean regrouped) {
        String place = parent + name;
        boolean sameText = text == null ? other.text == null
                : text.equals(other.text) || regrouped && other.text != null && isClose(text, other.text);
        if (!name.equals(other.name) || !type.equals(other.type) || !sameText || parts.size() != other.parts.size()) {
            return new Difference(place, brief(), other.brief());
        }
        for (int i = 0; i < parts.size(); i++) {
            Difference inside = parts.get(i).compare(other.parts.get(i), place, regrouped);
            if (inside != null) {
                return inside;
            }
        }
        return null;
    }

    private static boolean isClose(String a, String b) {
        Matcher left = REAL.matcher(a);
        Matcher right = REAL.matcher(b);
        if (!left.replaceAll("#").equals(right.replaceAll("#"))) {
            return false;
        }
        left.reset();
        right.reset();
        while (left.find() && right.find()) {
            double x = Double.parseDouble(left.group().replace(',', '.'));
            double y = Double.parseDouble(right.group().replace(',', '.'));
            // A float prints at most nine digits, and has rounding errors to match.
            double tolerance = Math.max(left.group().length(), right.group().length()) < 14 ? 1e-4 : 1e-6;
            if (Math.abs(x - y) > tolerance * Math.max(1, Math.max(Math.abs(x), Math.abs(y)))) {
                return false;
            }
        }
        return true;
    }

    String brief() {
        String whole = toString();
        return whole.length() <= LONGEST ? whole : whole.substring(0, LONGEST) + "...";
    }

    @Override
    public String toString() {
        if (text != null) {
            return BARE.contains(type) ? text : type.equals("String") ? Json.quote(text)
                    : type.equals("same") ? "(the same object as " + text + ")" : type + "(" + Json.escape(text) + ")";
        }
        if (type.equals("entry")) {
            return parts.get(0) + "=" + parts.get(1);
        }
        return parts.stream().map(part -> (part.name.startsWith(".") ? part.name.substring(1) + "=" : "") + part)
                .collect(Collectors.joining(", ", type + " {", "}"));
    }

    @Override
    public Json json() {
        return Json.object("name", name, "type", type, "text", text, "parts", parts);
    }
}
