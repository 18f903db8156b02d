import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A date that is half set lies behind the exit, as an Object. Reading it would change it. */
public class CalendarsOfUnpaidBills {
    static Map<Object, Integer> perDue(List<Object> due) {
        Map<Object, Integer> counts = new LinkedHashMap<>();
        for (Object d : due) {
            counts.merge(d, 1, Integer::sum);
        }
        return counts;
    }

    static int firstDuplicate(List<Object> due, Set<Object> seen) {
        int n = 0;
        for (Object d : due) {
            if (!seen.add(d)) {
                break;
            }
            n++;
        }
        return n;
    }

    @SuppressWarnings("deprecation")
    public static void main(String[] args) {
        Calendar c = new GregorianCalendar(2021, 1, 31);
        Date d = new Date(121, 1, 10);
        d.setDate(31);
        System.out.println(perDue(List.of("none", c, "none")).values());
        System.out.println(firstDuplicate(List.of("none", "none", c, d), new HashSet<>()));
        c.set(Calendar.MONTH, 2);
        d.setMonth(2);
        System.out.println(c.get(Calendar.DAY_OF_MONTH) + " " + d.getDate());
    }
}
