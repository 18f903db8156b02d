import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Sums orders into a TreeMap that compares customers by id, although their hash code covers a long history. */
public class TotalsByCustomerId {
    record Customer(int id, List<Integer> history) {}
    record Order(Customer customer, long cents) {}
    static Map<Customer, Long> totals(List<Order> orders) {
        Map<Customer, Long> totals = new TreeMap<>(Comparator.comparingInt(Customer::id));
        for (Order order : orders) {
            totals.merge(order.customer(), order.cents(), Long::sum);
        }
        return totals;
    }
    public static void main(String[] args) throws Exception {
        List<Customer> customers = new ArrayList<>();
        while (customers.size() < 5) {
            customers.add(new Customer(customers.size(), new ArrayList<>(Collections.nCopies(2_000_000, 7))));
        }
        List<Order> orders = new ArrayList<>();
        while (orders.size() < 2_000_000) {
            orders.add(new Order(customers.get(orders.size() % 5), orders.size()));
        }
        System.out.println(totals(orders).values());
    }
}
