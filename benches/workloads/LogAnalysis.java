package workloads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The bytes that a web server sent for each page, in successful requests. */
public class LogAnalysis {
    public static final Pattern REQUEST = Pattern.compile("\\S+ \\S+ \\S+ \\[[^]]+] \"\\w+ (\\S+) [^\"]*\" (\\d{3}) (\\d+)");

    public static Map<String, Long> run(Path log) throws IOException {
        Map<String, Long> sent = new HashMap<>();
        try (BufferedReader in = Files.newBufferedReader(log)) {
            String line;
            while ((line = in.readLine()) != null) {
                Matcher request = REQUEST.matcher(line);
                if (request.matches() && request.group(2).equals("200")) {
                    sent.merge(request.group(1), Long.parseLong(request.group(3)), Long::sum);
                }
            }
        }
        return sent;
    }
}
