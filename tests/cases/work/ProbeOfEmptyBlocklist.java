import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A join's probe is slow, and the inner list is empty. */
public class ProbeOfEmptyBlocklist {
    record Mail(int id, String body) {}

    record Block(String text, int weight) {}

    static long blocked(List<Mail> mails, List<Block> blocks) {
        long score = 0;
        for (Mail mail : mails) {
            for (Block block : blocks) {
                if (block.text().equals(mail.body().toLowerCase())) {
                    score += block.weight();
                }
            }
        }
        return score;
    }

    public static void main(String[] args) {
        String newsletter = "Dear Reader ".repeat(20_000);
        List<Mail> mails = new ArrayList<>(Collections.nCopies(4_000_000, new Mail(1, newsletter)));
        System.out.println(blocked(mails, new ArrayList<>()));
        System.out.println(blocked(List.of(new Mail(2, "SPAM")), List.of(new Block("spam", 3))));
    }
}
