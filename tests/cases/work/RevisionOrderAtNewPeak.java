import java.util.Arrays;

/** Two long texts of the element are ordered only at a new peak, in a loop that also calls a short helper loop. */
public class RevisionOrderAtNewPeak {
    record Edit(int id, String before, String after) {
    }

    static int weight(int id) {
        int sum = 0;
        for (int rest = id; rest > 0; rest /= 256) {
            sum += rest % 256;
        }
        return sum;
    }

    static String peak(Edit[] edits) {
        int best = -1;
        boolean rose = false;
        for (Edit edit : edits) {
            int weight = weight(edit.id());
            if (weight > best) {
                best = weight;
                rose = edit.before().compareTo(edit.after()) < 0;
            }
        }
        return best + " " + rose;
    }

    public static void main(String[] args) {
        String before = "terms ".repeat(600_000) + "a";
        String after = "terms ".repeat(600_000) + "b";
        Edit[] edits = new Edit[5_000_000];
        Arrays.setAll(edits, i -> new Edit(i == 0 ? 0xffffff : i, before, after));
        System.out.println(peak(edits));
    }
}
