import java.util.Base64;
import java.util.HashSet;
import java.util.Set;

/** Two encoders that are built alike are not equal, so one cannot stand for both. */
public class TwinEncoders {
    static int count(Base64.Encoder[] encoders) {
        Set<Base64.Encoder> made = new HashSet<>();
        for (Base64.Encoder encoder : encoders) {
            made.add(encoder.withoutPadding());
            made.add(encoder.withoutPadding());
        }
        return made.size();
    }

    public static void main(String[] args) {
        System.out.println(count(new Base64.Encoder[] {Base64.getEncoder(), Base64.getUrlEncoder(), Base64.getEncoder()}));
    }
}
