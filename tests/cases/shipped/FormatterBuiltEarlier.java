// A formatter holds a text from a default locale that has changed since.
import java.time.LocalDate;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

public class FormatterBuiltEarlier {
    static final DateTimeFormatter MONTH = new DateTimeFormatterBuilder()
            .appendText(ChronoField.MONTH_OF_YEAR,
                    Map.of(1L, Month.JANUARY.getDisplayName(TextStyle.FULL, Locale.getDefault())))
            .toFormatter(Locale.ROOT);
    static String show(LocalDate d) { return d.format(MONTH); }

    static List<String> days(List<LocalDate> dates) {
        List<String> out = new ArrayList<>();
        for (LocalDate d : dates) out.add(show(d));
        return out;
    }

    public static void main(String[] args) {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        System.out.println(days(List.of(LocalDate.of(2020, 1, 2), LocalDate.of(2021, 1, 5))));
        Locale.setDefault(before);
    }
}
