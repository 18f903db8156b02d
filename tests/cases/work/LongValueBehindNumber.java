import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

// Number.doubleValue is priced at 1 ns, and the number is a long BigDecimal.
public class LongValueBehindNumber {
    record Quote(int day, Number price) {
    }
    static String latest(List<Quote> quotes) {
        int day = -1;
        double price = 0;
        for (Quote q : quotes) {
            if (q.day() > day) {
                day = q.day();
                price = q.price().doubleValue();
            }
        }
        return day + " " + price;
    }
    public static void main(String[] args) {
        BigDecimal exact = new BigDecimal("1.0001").pow(36500);
        List<Quote> quotes = new ArrayList<>();
        while (quotes.size() < 2000000) {
            quotes.add(new Quote(2000000 - quotes.size(), quotes.isEmpty() ? BigDecimal.ONE : exact));
        }
        System.out.println(latest(quotes));
    }
}
