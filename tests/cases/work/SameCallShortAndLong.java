import java.util.ArrayList;
import java.util.List;

// One method is called always on a short part, and only at a new best on a long one.
public class SameCallShortAndLong {
    record Part(String text) {
        int marker() {
            return text.toUpperCase().indexOf("TOTAL");
        }
    }
    record Mail(int score, Part subject, Part body) {
    }
    static String scan(List<Mail> mails) {
        int best = -1;
        int where = 0;
        long subjects = 0;
        for (Mail m : mails) {
            subjects += m.subject().marker();
            if (m.score() > best) {
                best = m.score();
                where = m.body().marker();
            }
        }
        return best + " " + where + " " + subjects;
    }
    public static void main(String[] args) {
        Part body = new Part("lorem ipsum ".repeat(200000) + "total");
        Part subject = new Part("re: total");
        List<Mail> mails = new ArrayList<>();
        while (mails.size() < 500000) {
            mails.add(new Mail(mails.isEmpty() ? 1000 : mails.size() % 997, subject, body));
        }
        System.out.println(scan(mails));
    }
}
