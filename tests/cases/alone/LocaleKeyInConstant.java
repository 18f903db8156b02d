import java.util.Arrays;

/** The program names the locale's property in a constant. */
public class LocaleKeyInConstant {
    static final String LANGUAGE = "user.language.format";

    static String run(int[] xs, int best) {
        String label = "none";
        for (int i = 0; i < xs.length; i++) { // @keep
            if (xs[i] > best) {
                best = xs[i];
                label = String.format("%.1f", xs[i] / 2.0);
            }
        }
        return label;
    }

    public static void main(String[] args) {
        int[] xs = new int[2000];
        Arrays.setAll(xs, i -> i * 37 % 101);
        System.out.println(run(xs, 500));
        System.setProperty(LANGUAGE, "de");
        System.out.println(String.format("%.1f", 1.5));
    }
}
