import java.util.*;

// The ways that people fill maps, lists and builders.
public class Accumulators {
    record Sale(String shop, String item, int cents) {}

    static class Tally {
        String shop;
        long cents;
        final List<String> items = new ArrayList<>();

        @Override
        public String toString() {
            return shop + cents + items;
        }
    }

    private final Map<String, Integer> seen = new TreeMap<>();

    private Map<String, Integer> getSeen() {
        return seen;
    }

    private void note(String key) {
        Integer before = getSeen().get(key);
        if (before == null) {
            getSeen().put(key, 1);
            return;
        }
        getSeen().put(key, before + 1);
    }

    String throughHelpers(List<Sale> sales) {
        for (Sale sale : sales) { // @lift
            note(sale.item());
        }
        return seen.toString();
    }

    static String putBack(List<Sale> sales) {
        Map<String, List<String>> items = new LinkedHashMap<>();
        for (Sale sale : sales) { // @lift
            List<String> list = items.getOrDefault(sale.shop(), new ArrayList<>());
            list.add(sale.item());
            items.put(sale.shop(), list);
        }
        return items.toString();
    }

    static String madeThenPut(List<Sale> sales) {
        Map<String, Tally> tallies = new HashMap<>();
        for (Sale sale : sales) { // @lift
            Tally tally = tallies.get(sale.item());
            if (tally == null) {
                tally = new Tally();
            }
            tally.cents += sale.cents();
            tallies.put(sale.item(), tally);
        }
        return tallies.toString();
    }

    static String eitherBranch(List<Sale> sales) {
        Map<String, List<String>> items = new LinkedHashMap<>();
        for (Sale sale : sales) { // @lift
            if (items.containsKey(sale.shop())) {
                items.get(sale.shop()).add(sale.item());
            } else {
                List<String> list = new ArrayList<>();
                list.add(sale.item());
                items.put(sale.shop(), list);
            }
        }
        return items.toString();
    }

    static String filledFirst(List<Sale> sales) {
        Map<String, Tally> tallies = new LinkedHashMap<>();
        for (Sale sale : sales) { // @lift
            Tally tally = tallies.get(sale.shop());
            if (tally == null) {
                tally = new Tally();
                tally.shop = sale.shop();
                tallies.put(sale.shop(), tally);
            }
            tally.cents += sale.cents();
            tally.items.add(sale.item());
        }
        return tallies.toString();
    }

    static String inArrays(List<Sale> sales) {
        Map<String, long[]> sums = new TreeMap<>();
        for (Sale sale : sales) { // @lift
            long[] sum = sums.computeIfAbsent(sale.shop(), shop -> new long[2]);
            sum[0] += sale.cents();
            sum[1]++;
        }
        return Arrays.deepToString(sums.values().toArray());
    }

    static String computed(List<Sale> sales) {
        Map<String, Integer> most = new HashMap<>();
        for (Sale sale : sales) { // @lift
            most.compute(sale.item(), (item, old) -> old == null ? sale.cents() : Math.max(old, sale.cents()));
        }
        return most.toString();
    }

    static String separated(List<Sale> sales) {
        StringBuilder out = new StringBuilder();
        for (Sale sale : sales) { // @lift
            if (out.length() > 0) {
                out.append(", ");
            }
            out.append(sale.item());
        }
        return out.toString();
    }

    static String firstFew(List<Sale> sales, int limit) {
        List<String> items = new ArrayList<>();
        for (Sale sale : sales) { // @lift
            if (sale.cents() > 100) {
                items.add(sale.item());
            }
            if (items.size() >= limit) {
                break;
            }
        }
        return items.toString();
    }

    static String reused(List<Sale> sales) {
        List<String> labels = new ArrayList<>();
        StringBuilder label = new StringBuilder();
        for (Sale sale : sales) { // @lift
            label.setLength(0);
            label.append(sale.shop()).append('/').append(sale.cents());
            labels.add(label.reverse().toString());
        }
        return labels.toString();
    }

    static String flattened(List<List<Sale>> days) {
        List<Sale> all = new ArrayList<>();
        long dear = 0;
        for (List<Sale> day : days) { // @lift
            all.addAll(day);
            dear += day.stream().filter(sale -> sale.cents() > 100).count();
        }
        return all.size() + " " + dear;
    }

    static String cheapest(List<Sale> sales) {
        Sale best = null;
        for (Sale sale : sales) { // @lift
            if (best == null || sale.cents() < best.cents()) {
                best = sale;
            }
        }
        return String.valueOf(best);
    }

    static String inPlace(List<String> names) {
        for (int i = 0; i < names.size(); i++) { // @lift
            names.set(i, names.get(i).toUpperCase(Locale.ROOT));
        }
        return names.toString();
    }

    public static void main(String[] args) {
        Random random = new Random(3);
        List<Sale> many = random.ints(40, 0, 300).mapToObj(n -> new Sale("s" + n % 3, "i" + n % 7, n)).toList();
        for (List<Sale> sales : List.of(List.<Sale>of(), many.subList(0, 1), many)) {
            System.out.println(new Accumulators().throughHelpers(sales) + putBack(sales) + eitherBranch(sales));
            System.out.println(madeThenPut(sales));
            System.out.println(filledFirst(sales) + inArrays(sales) + computed(sales) + separated(sales));
            System.out.println(firstFew(sales, 5) + reused(sales) + flattened(List.of(sales, many)) + cheapest(sales));
        }
        System.out.println(inPlace(new ArrayList<>(List.of("a", "b", "c"))) + inPlace(Arrays.asList("x", "y")));
    }
}
