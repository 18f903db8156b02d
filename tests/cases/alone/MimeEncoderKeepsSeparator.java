// An encoder keeps the array of separators, which the loop writes.
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

public class MimeEncoderKeepsSeparator {
    static List<String> run(int[] xs, byte[] sep, Base64.Encoder enc) {
        List<String> out = new ArrayList<>();
        for (int x : xs) {
            sep[0] = (byte) (x % 2 == 0 ? '!' : '#');
            out.add(enc.encodeToString(new byte[] {1, 2, 3, 4, 5, (byte) x}));
        }
        return out;
    }

    public static void main(String[] a) {
        byte[] sep = {'-'};
        System.out.println(run(new int[] {1, 2, 3, 4, 5, 6}, sep, Base64.getMimeEncoder(4, sep)));
    }
}
