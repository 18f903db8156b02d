import java.util.Arrays;

/** A long text of the element is concatenated only at a new best, in a loop that also calls a short helper loop. */
public class CaptionBesideDigitSum {
    record Doc(int id, String body) {
    }

    static int score(int id) {
        int sum = 0;
        for (int rest = id; rest > 0; rest /= 256) {
            sum += rest % 256;
        }
        return sum;
    }

    static String best(Doc[] docs) {
        int best = -1;
        String caption = "";
        for (Doc doc : docs) {
            int score = score(doc.id());
            if (score > best) {
                best = score;
                caption = doc.id() + ": " + doc.body();
            }
        }
        return caption;
    }

    public static void main(String[] args) {
        String body = "terms ".repeat(1_000_000);
        Doc[] docs = new Doc[5_000_000];
        Arrays.setAll(docs, i -> new Doc(i == 0 ? 0xffffff : i, body));
        System.out.println(best(docs).hashCode());
    }
}
