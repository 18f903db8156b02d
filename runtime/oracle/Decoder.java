package casper.oracle;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.charset.UnsupportedCharsetException;
import java.util.HexFormat;
import java.util.function.Predicate;

/**
 * Reads and edits source files in any of the JDK's encodings, so that Casper sees the text that javac sees.
 *
 * <p>Each line of input is a request, and gets one line that starts with {@code ok} or {@code error}. Every word
 * after the first is bytes in hexadecimal; text is in UTF-8. The requests are {@code name CHARSET}, {@code decode
 * CHARSET FILE}, and {@code edit CHARSET FILE} followed by a start, an end and a text for each edit.
 */
public final class Decoder {
    private static final HexFormat HEX = HexFormat.of();

    private Decoder() {}

    public static void main(String[] args) throws IOException {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String line; (line = requests.readLine()) != null; ) {
            try {
                System.out.println("ok " + HEX.formatHex(answer(line.split(" ", -1))));
            } catch (IllegalArgumentException | UnsupportedOperationException problem) {
                System.out.println("error " + HEX.formatHex(utf8(problem.toString())));
            }
        }
    }

    private static byte[] answer(String[] words) {
        Charset charset = named(text(words[1]));
        return switch (words[0]) {
            case "name" -> utf8(charset.name());
            case "decode" -> utf8(new String(HEX.parseHex(words[2]), charset));
            default -> edit(charset, HEX.parseHex(words[2]), words);
        };
    }

    /** Hyphens and underscores do not count, so {@code latin-1} is {@code latin1}. */
    private static Charset named(String name) {
        if (Charset.isSupported(name)) {
            return Charset.forName(name);
        }
        Predicate<String> isSame = other -> other.replaceAll("[-_]", "").equalsIgnoreCase(name.replaceAll("[-_]", ""));
        return Charset.availableCharsets().values().stream()
                .filter(charset -> isSame.test(charset.name()) || charset.aliases().stream().anyMatch(isSame))
                .findFirst()
                .orElseThrow(() -> new UnsupportedCharsetException(name));
    }

    /** Copies the bytes between the edits, since encoding their text again could give other bytes. */
    private static byte[] edit(Charset charset, byte[] file, String[] words) {
        String old = new String(file, charset);
        StringBuilder wanted = new StringBuilder();
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        int charsDone = 0;
        int bytesDone = 0;
        for (int i = 3; i < words.length; i += 3) {
            int start = Integer.parseInt(text(words[i]));
            String inserted = escaped(text(words[i + 2]), charset.newEncoder());
            wanted.append(old, charsDone, start).append(inserted);
            edited.write(file, bytesDone, byteOffset(charset, file, start) - bytesDone);
            edited.writeBytes(inserted.getBytes(charset));
            charsDone = Integer.parseInt(text(words[i + 1]));
            bytesDone = byteOffset(charset, file, charsDone);
        }
        wanted.append(old, charsDone, old.length());
        edited.write(file, bytesDone, file.length - bytesDone);
        if (!edited.toString(charset).contentEquals(wanted)) {
            throw new IllegalArgumentException("new code would change what the bytes around it mean");
        }
        return edited.toByteArray();
    }

    /** A decoder stops in front of the first character that it has no room for. */
    private static int byteOffset(Charset charset, byte[] file, int chars) {
        CharsetDecoder decoder = charset.newDecoder();
        decoder.onMalformedInput(CodingErrorAction.REPLACE).onUnmappableCharacter(CodingErrorAction.REPLACE);
        ByteBuffer bytes = ByteBuffer.wrap(file);
        decoder.decode(bytes, CharBuffer.allocate(chars), true);
        return bytes.position();
    }

    private static String escaped(String text, CharsetEncoder encoder) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints().mapToObj(Character::toString).forEach(character -> {
            if (encoder.canEncode(character)) {
                escaped.append(character);
            } else {
                character.chars().forEach(unit -> escaped.append(String.format("\\u%04x", unit)));
            }
        });
        return escaped.toString();
    }

    private static String text(String word) {
        return new String(HEX.parseHex(word), StandardCharsets.UTF_8);
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
