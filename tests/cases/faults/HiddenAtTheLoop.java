import java.util.List;
import java.util.Optional;

/** A variable or a type parameter at the loop has the name of a class that the loop's callees use. */
public class HiddenAtTheLoop {
    static class EU {
        static int rate(int c) {
            return c % 7;
        }
    }

    static class Zone {
        int rate(int c) {
            return 1000;
        }
    }

    static class Item {}

    int total;

    void addRates(String text) {
        total += text.chars().map(c -> EU.rate(c)).sum();
    }

    void addItem(Object value) {
        total += (int) Optional.of(value).map(it -> (Item) it).stream().count();
    }

    void local(List<String> texts) {
        Zone EU = new Zone();
        for (String text : texts) addRates(text);
    }

    <Item> void typeParameter(List<Item> values) {
        for (Item value : values) addItem(value);
    }

    static class WithField {
        final Zone HiddenTariff = new Zone();

        void run(int[] codes, long[] out) {
            for (int code : codes) HiddenHelper.addRate(out, code);
        }
    }

    static class Generic<HiddenTariff> {
        void run(List<Object> values, long[] out) {
            for (Object value : values) HiddenHelper.addTariff(out, value);
        }
    }

    static int width(Object key) {
        return 1;
    }

    static int width(String key) {
        return 2;
    }

    /** Spelt without its outer class's type argument, a cell is raw, and its key is an object. */
    static class Table<K> {
        class Cell {
            K key;
            final List<String> notes = List.of("a");

            long notes(int[] codes) {
                long sum = 0;
                for (int code : codes) sum += Optional.of(code).map(it -> width(notes.get(0))).get();
                return sum;
            }
        }
    }

    static long innerOfGeneric(int[] codes, Table<String>.Cell cell) {
        long sum = 0;
        for (int code : codes) sum += Optional.of(code).map(it -> width(cell.key)).get();
        return sum;
    }

    public static void main(String[] args) {
        HiddenAtTheLoop program = new HiddenAtTheLoop();
        program.local(List.of("abc", "de", "f"));
        System.out.println(program.total);
        int[] codes = {1, 2, 3, 4};
        long[] out = {0};
        new WithField().run(codes, out);
        System.out.println(out[0]);
        try {
            program.typeParameter(List.of(new Item(), "a", new Item(), 3));
        } catch (ClassCastException e) {
            System.out.println("no item after " + program.total);
        }
        try {
            new Generic<String>().run(List.of(new HiddenTariff(), "a", new HiddenTariff()), out);
        } catch (ClassCastException e) {
            System.out.println("no tariff after " + out[0]);
        }
        Table<String>.Cell cell = new Table<String>().new Cell();
        System.out.println(innerOfGeneric(codes, cell) + " " + cell.notes(codes));
    }
}

class HiddenTariff {
    static int rate(int code) {
        return code;
    }
}

class HiddenHelper {
    static void addRate(long[] out, int code) {
        out[0] += HiddenTariff.rate(code);
    }

    static void addTariff(long[] out, Object value) {
        HiddenTariff tariff = (HiddenTariff) value;
        out[0] += tariff == null ? 0 : 1;
    }
}
