// A rehearsed formatter keeps the default locale of the moment when the plan ran.
import java.time.*;
import java.util.*;
import java.util.regex.*;

public class HolderFormatsMonth {
    static class Formats {
        static final java.time.format.DateTimeFormatter MONTH = java.time.format.DateTimeFormatter.ofPattern("MMMM");
    }

    static List<String> run(List<LocalDate> days) {
        List<String> old = new ArrayList<>();
        for (LocalDate day : days) {
            if (day.getYear() < 1900) {
                old.add(day.format(Formats.MONTH));
            }
        }
        return old;
    }

    public static void main(String[] args) throws Exception {
        Locale before = Locale.getDefault();
        System.out.println(run(Collections.nCopies(100, LocalDate.of(2020, 3, 1))));
        Locale.setDefault(Locale.FRANCE);
        System.out.println(LocalDate.of(2020, 3, 1).format(Formats.MONTH));
        Locale.setDefault(before);
    }
}
