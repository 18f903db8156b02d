import java.time.Instant;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Describes customers whose locales and times have unusual forms. */
public class CustomerLocalesAndZones {
    record Customer(Locale locale, ZonedDateTime since, Period term) {}

    static List<String> describe(List<Customer> customers) {
        List<String> lines = new ArrayList<>();
        for (Customer c : customers) {
            lines.add(c.locale().toString() + " " + c.since().plus(c.term()) + " " + c.since().toInstant());
        }
        return lines;
    }

    public static void main(String[] args) {
        ZonedDateTime overlap = Instant.parse("2021-10-31T01:30:00Z").atZone(ZoneId.of("Europe/Berlin"));
        List<Customer> customers = new ArrayList<>();
        customers.add(new Customer(new Locale("th", "TH", "TH").stripExtensions(), overlap, Period.ZERO));
        customers.add(new Customer(new Locale("ja", "JP", "JP"), overlap.withEarlierOffsetAtOverlap(), Period.of(0, 14, -3)));
        customers.add(new Customer(new Locale("no", "NO", "NY"), overlap.withZoneSameInstant(ZoneId.of("UT+1")), Period.ofDays(1)));
        customers.add(new Customer(Locale.forLanguageTag("x-shop"), overlap, Period.ofYears(1)));
        customers.add(new Customer(Locale.forLanguageTag("iw-Hebr-IL-u-nu-arab"), overlap, Period.ofYears(1)));
        customers.add(new Customer(new Locale("en_US"), overlap, Period.ofYears(1)));
        describe(customers).forEach(System.out::println);
    }
}
