// The first call that asks for the default zone fixes it. The loop makes none.
public class ZoneFromProperty {
    static String run(int[] xs) {
        int best = 1000;
        String where = "none";
        for (int x : xs) {
            if (x > best) {
                best = x;
                where = java.time.Instant.ofEpochSecond(x).atZone(java.time.ZoneId.systemDefault()).toString();
            }
        }
        return where + best;
    }

    public static void main(String[] a) {
        String r = run(new int[] {1, 2, 3, 4});
        System.setProperty("user.timezone", "Asia/Tokyo");
        System.out.println(r + " " + java.time.ZoneId.systemDefault());
    }
}
