import casper.runtime.state.Split;
import java.util.Arrays;
import java.util.Random;

/** The support's split against the JDK's. */
public final class Splits {
    public static void givesTheFieldsThatTheJdkDoes() {
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(round % 10 == 0 ? 200 : 8), 0, 4).forEach(i -> text.append("||a\u20ac".charAt(i)));
            String[] expected = text.toString().split("\\|");
            Suite.equal(Arrays.asList(expected), Arrays.asList(Split.all(text.toString(), '|')));
            long wanted = random.nextLong() >>> 1 + random.nextInt(63);
            for (int field = 0; field < expected.length; field++) {
                expected[field] = field < 63 && (wanted >> field & 1) != 0 ? expected[field] : null;
            }
            Suite.equal(Arrays.asList(expected), Arrays.asList(Split.only(text.toString(), '|', wanted)));
        }
    }
}
