package casper.runtime.state;

/**
 * {@code String.split} at one character, without the list that the JDK builds on the way.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Split {
    private Split() {}

    public static String[] all(String text, char separator) {
        return only(text, separator, -1L);
    }

    /**
     * Like {@link #all}, with null for each field whose bit in {@code wanted} is not set. Only earlier translations
     * call it.
     */
    public static String[] only(String text, char separator, long wanted) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == separator) {
            end--;
        }
        int count = end == 0 && !text.isEmpty() ? 0 : 1;
        for (int i = 0; i < end; i++) {
            // This adds 1 for a separator and 0 otherwise. A branch here would be mispredicted at every field.
            count += (text.charAt(i) ^ separator) - 1 >>> 31;
        }
        String[] fields = new String[count];
        long left = wanted;
        for (int field = 0, from = 0; field < count && left != 0; field++, left >>= 1) {
            int to = field == count - 1 ? end : text.indexOf(separator, from);
            if ((left & 1) != 0) {
                fields[field] = text.substring(from, to);
            }
            from = to + 1;
        }
        return fields;
    }
}
