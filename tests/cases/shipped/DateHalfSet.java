// Reading a Date settles the fields that its setters left. The loop does not read it.
import java.util.Date;
import java.util.List;

public class DateHalfSet {
    static final class Bill {
        int amount;
        Date due;
    }

    static int total(List<Bill> bills) {
        int s = 0;
        for (Bill b : bills) s += b.amount;
        return s;
    }

    @SuppressWarnings("deprecation")
    public static void main(String[] x) {
        Bill b = new Bill();
        b.amount = 5;
        b.due = new Date(121, 1, 1);
        b.due.setDate(31);
        System.out.println(total(List.of(b, b)));
        b.due.setMonth(2);
        System.out.println(b.due.getMonth() + " " + b.due.getDate());
    }
}
