import java.util.Arrays;

// A helper takes only numbers, and works on a long text that it makes from constants.
public class BannerAtNewBest {
    static final String RULE = "------------------------------------------------------------------------------------------------";
    static String banner(int score) {
        String row = RULE.replace("-", "=-=-");
        String block = row.replace("-", row);
        return block.replace("=", "<" + score + ">");
    }
    static String top(int[] scores) {
        int best = -1;
        String text = "";
        for (int s : scores) {
            if (s > best) {
                best = s;
                text = banner(s);
            }
        }
        return best + " " + text.length();
    }
    public static void main(String[] args) {
        int[] scores = new int[4000000];
        Arrays.setAll(scores, i -> i == 0 ? 5000 : i % 977);
        System.out.println(top(scores));
    }
}
