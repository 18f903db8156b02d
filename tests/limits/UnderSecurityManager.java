/** The manager forbids reading properties, so the plan cannot even find its mode. */
public class UnderSecurityManager {
    static long sum(int[] values) {
        long sum = 0;
        for (int value : values) sum += value;
        return sum;
    }

    @SuppressWarnings("removal")
    public static void main(String[] args) {
        System.setSecurityManager(new SecurityManager());
        System.out.println(sum(new int[] {1, 2, 3, 4}) + " " + sum(new int[5_000_000]));
    }
}
