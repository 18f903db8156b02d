// Checking a table that the loop never uses calls equals, which starts a class.
import java.util.Arrays;
import java.util.Set;

public class EqualsStartsClass {
    static class Text {
        static {
            System.out.println("Text loaded");
        }

        static boolean same(String a, String b) {
            return a.equalsIgnoreCase(b);
        }
    }

    static final class Tag {
        final String name;

        Tag(String n) {
            name = n;
        }

        @Override
        public int hashCode() {
            return name.length();
        }

        @Override
        public boolean equals(Object o) {
            return o instanceof Tag t && Text.same(name, t.name);
        }
    }

    static final class Item {
        int price;
        Set<Tag> tags;

        Item(int p) {
            price = p;
            tags = Set.of(new Tag("t" + p));
        }
    }

    static int total(Item[] all) {
        int s = 0;
        for (Item i : all) s += i.price;
        return s;
    }

    public static void main(String[] x) {
        Item[] all = new Item[20];
        Arrays.setAll(all, Item::new);
        System.out.println(total(all));
    }
}
