// A subclass inherits its library class's ways, and may override what a library calls back.
import java.util.*;

public class Subclasses {
    private static final class Recent extends LinkedHashMap<Integer, Integer> {
        Recent() { super(16, 0.75f, true); }
    }

    record Holder(Recent cache) {}

    static class Label {
        @Override public String toString() { return "label"; }
    }

    static final class Numbered extends Label implements Formattable {
        static int next;
        @Override public void formatTo(Formatter to, int flags, int width, int precision) { to.format("%d", next++); }
    }

    static final class Counted extends IllegalStateException {
        static int asked;
        @Override public String getMessage() { return "asked " + asked++; }
    }

    static int firstUses(int[] keys, Recent cache) {
        int sum = 0;
        for (int key : keys) {
            if (key < 0) break;
            sum += cache.get(key);
        }
        return sum;
    }

    static int cached(Holder holder, int key) { return holder.cache().get(key); }

    static int heldUses(int[] keys, Holder holder) {
        int sum = 0;
        for (int key : keys) {
            if (key < 0) break;
            sum += cached(holder, key);
        }
        return sum;
    }

    static List<String> formatted(List<Label> labels) {
        List<String> texts = new ArrayList<>();
        for (Label label : labels) texts.add(String.format("%s", label)); // @lift
        return texts;
    }

    static List<String> messages(List<RuntimeException> errors) {
        List<String> texts = new ArrayList<>();
        for (RuntimeException error : errors) texts.add(error.getMessage());
        return texts;
    }

    public static void main(String[] args) {
        int[] keys = new int[50_000];
        Arrays.setAll(keys, i -> i < 20_000 ? 0 : i == 20_000 ? -1 : 1);
        Recent cache = new Recent();
        for (int key = 0; key < 3; key++) cache.put(key, key);
        System.out.println(firstUses(keys, cache) + " " + cache.keySet());
        System.out.println(heldUses(keys, new Holder(cache)) + " " + cache.keySet());
        System.out.println(formatted(List.of(new Label(), new Label())) + " " + formatted(Collections.nCopies(20_000, new Numbered())).hashCode());
        System.out.println(messages(List.of(new IllegalStateException("a"))) + " " + messages(Collections.nCopies(20_000, new Counted())).hashCode());
    }
}
