import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A disabled assert in another class would scan a long text. */
public class HelperAssertScansText {
    record Page(String body, int views) {}

    static final class Tally {
        long views;

        void add(Page page) {
            assert !page.body().toLowerCase().contains("<script");
            views += page.views();
        }
    }

    static void count(List<Page> pages, Tally tally) {
        for (Page page : pages) {
            tally.add(page);
        }
    }

    public static void main(String[] args) {
        String body = "<P>Hello</P>".repeat(20_000);
        List<Page> pages = new ArrayList<>(Collections.nCopies(4_000_000, new Page(body, 3)));
        Tally tally = new Tally();
        count(pages, tally);
        System.out.println(tally.views);
    }
}
