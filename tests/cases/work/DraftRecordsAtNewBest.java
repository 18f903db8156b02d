import java.util.Arrays;

/** Two records that hold long texts are compared only for a new best score. */
public class DraftRecordsAtNewBest {
    record Draft(String text) {
    }
    static String scan(int[] scores, Draft[] drafts) {
        int best = -1;
        boolean note = false;
        for (int i = 0; i < scores.length; i++) {
            if (scores[i] > best) {
                best = scores[i];
                note = drafts[i & 1].equals(drafts[2]);
            }
        }
        return best + " " + note;
    }
    public static void main(String[] args) {
        int[] scores = new int[20_000_000];
        Arrays.setAll(scores, i -> i == 3 ? 5000 : i % 1000);
        Draft[] drafts = new Draft[3];
        Arrays.setAll(drafts, i -> new Draft("a".repeat(4000000)));
        System.out.println(scan(scores, drafts));
    }
}
