import java.util.*;
import java.util.regex.*;

/** A matcher reads a text that the loop changes. */
public class MatcherOverOwnText {
    static final class Text implements CharSequence {
        final char[] cs;
        Text(char[] cs) { this.cs = cs; }
        public int length() { return cs.length; }
        public char charAt(int i) { return cs[i]; }
        public CharSequence subSequence(int f, int t) { return new String(cs, f, t - f); }
        public String toString() { return new String(cs); }
    }
    static List<String> mask(char[] buffer, Matcher m) {
        List<String> seen = new ArrayList<>();
        for (int i = 0; i < buffer.length; i++) {
            buffer[i] = '*';
            seen.add(m.group());
        }
        return seen;
    }
    public static void main(String[] a) {
        char[] buffer = "card 12345678 ok".toCharArray();
        Matcher m = Pattern.compile("\\d+").matcher(new Text(buffer));
        m.find();
        System.out.println(mask(buffer, m));
    }
}
