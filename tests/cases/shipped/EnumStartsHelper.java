// An enum that only an unused toString names calls a class whose initialiser prints.
import java.util.List;

public class EnumStartsHelper {
    static class Names {
        static {
            System.out.println("Names starts");
        }

        static String tidy(String s) {
            return s.trim();
        }
    }

    enum Unit {
        KG(" kg");
        final String label;
        Unit(String s) {
            label = Names.tidy(s);
        }
    }

    static final class Item {
        final int weight;

        Item(int w) {
            weight = w;
        }

        public String toString() {
            return weight + Unit.KG.label;
        }
    }

    static int total(List<Item> items) {
        int s = 0;
        for (Item i : items) s += i.weight;
        return s;
    }

    public static void main(String[] x) {
        System.out.println(total(List.of(new Item(1), new Item(2))));
    }
}
