/** A format call that only a plan would make fixes the locale before the program sets it. */
public class FormatLocaleFromProperty {
    static String run(double[] xs, double best) {
        String label = "none";
        for (double x : xs) { // @keep
            if (x > best) {
                best = x;
                label = String.format("%.2f", x);
            }
        }
        return label;
    }

    public static void main(String[] a) {
        System.out.println(run(new double[1000], 5));
        System.setProperty("user.language.format", "de");
        System.out.println(String.format("%.2f", 1.5));
    }
}
