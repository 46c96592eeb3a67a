package org.intersample.io.internal.decode;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;

/** The bytes of a file, and the one place where they are decoded as text. */
public final class Source {
    /** The lines around code that was copied from Markdown. */
    static final Pattern FENCE = Pattern.compile("(?m)^```\\w*+$");

    private static final int SAMPLE = 1024;

    private final Path file;
    private final byte[] bytes;

    private Source(Path file, byte[] bytes) {
        this.file = file;
        this.bytes = bytes;
    }

    public static Source read(Path file) {
        try {
            if (Files.isDirectory(file)) {
                throw Messages.refusal(file, 0, "this is a folder; name a file");
            }
            if (Files.size(file) > FileLimits.BYTES) {
                throw tooLarge(file);
            }
            return new Source(file, Files.isRegularFile(file) ? Files.readAllBytes(file) : piped(file));
        } catch (NoSuchFileException missing) {
            throw Messages.refusal(file, 0, "there is no such file; check the name and the folder");
        } catch (AccessDeniedException denied) {
            throw Messages.refusal(file, 0, "the file may not be read; check its permissions");
        } catch (IOException fault) {
            throw Messages.refusal(
                    file, 0, "the file cannot be read (" + Messages.of(fault) + "); check the name and the folder");
        }
    }

    /** The rest of a stream, which is left open. Refusals call it by the name. */
    public static Source read(InputStream in, Path name) {
        try {
            return new Source(name, piped(in, name));
        } catch (IOException fault) {
            throw Messages.refusal(name, 0, "the stream cannot be read (" + Messages.of(fault) + "); give a file");
        }
    }

    private static byte[] piped(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return piped(in, file);
        }
    }

    private static byte[] piped(InputStream in, Path name) throws IOException {
        byte[] bytes = in.readNBytes(FileLimits.TEXT_BYTES);
        if (in.read() >= 0) {
            throw Messages.refusal(
                    name,
                    0,
                    "the stream is past the limit of " + FileLimits.megabytes(FileLimits.TEXT_BYTES)
                            + "; give an ordinary file");
        }
        return bytes;
    }

    private static BadInputException tooLarge(Path file) {
        return Messages.refusal(
                file,
                0,
                "the file is past the limit of " + FileLimits.megabytes(FileLimits.BYTES)
                        + "; save only what is needed");
    }

    public Path file() {
        return file;
    }

    byte[] bytes() {
        return bytes;
    }

    /** Whether the bytes at an offset are these Latin-1 characters. */
    boolean holds(int offset, String signature) {
        return bytes.length >= offset + signature.length()
                && new String(bytes, offset, signature.length(), StandardCharsets.ISO_8859_1).equals(signature);
    }

    /** Whether the start of the file is free of the control characters that only binary data hold. */
    public boolean isText() {
        return head().chars().noneMatch(c -> c < '\t' || (c > '\r' && c < 0x1a));
    }

    /** The first few thousand characters. */
    String head() {
        return new String(
                        bytes,
                        0,
                        Math.min(bytes.length, 8 * SAMPLE),
                        wideCharset().orElse(StandardCharsets.UTF_8))
                .replace("\ufeff", "");
    }

    /** The text without its byte-order marks. Bytes that are not UTF-8, UTF-16 or UTF-32 are taken as Windows-1252, in which, as in every Windows code page, digits and keys are ASCII. */
    public BufferedReader reader() throws IOException {
        Charset charset =
                wideCharset().orElseGet(() -> isUtf8() ? StandardCharsets.UTF_8 : Charset.forName("windows-1252"));
        int start = holds(0, "\u00ef\u00bb\u00bf") ? 3 : 0;
        BufferedReader reader = new BufferedReader(
                new InputStreamReader(new ByteArrayInputStream(bytes, start, bytes.length - start), charset));
        do {
            reader.mark(1);
        } while (reader.read() == '\ufeff');
        reader.reset();
        return reader;
    }

    /** The whole text, with line feeds as line ends and with plain spaces. */
    public String text() {
        if (!fitsAsText()) {
            throw Messages.refusal(
                    file,
                    0,
                    "the file is past the limit of " + FileLimits.megabytes(FileLimits.TEXT_BYTES)
                            + " for this format; put large models into JSON, .npz or -v7 .mat files");
        }
        StringWriter text = new StringWriter(bytes.length);
        try (Reader in = reader()) {
            in.transferTo(text);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        String plain = FENCE.matcher(text.getBuffer())
                .replaceAll("")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace('\u00a0', ' ')
                .replace('\u202f', ' ')
                .replace("\u200b", "")
                .replace("\u001a", "");
        // A pasted numerator is indented more than its fraction bar, which a YAML block allows only if it states its
        // indentation.
        return plain.contains(": |") && plain.contains("--") ? plain.replaceAll("(?m)(: \\|[-+]?) *+$", "$11") : plain;
    }

    void requireLinesWithin(int limit) {
        int length = 0;
        for (byte next : bytes) {
            length = next == '\n' || next == '\r' ? 0 : length + 1;
            if (length > limit) {
                throw Messages.refusal(
                        file, 0, "a line is past the limit of " + limit + " bytes; give one sample on each line");
            }
        }
    }

    boolean fitsAsText() {
        return bytes.length <= FileLimits.TEXT_BYTES;
    }

    /** UTF-16 or UTF-32, known by its mark, or else by the zero bytes of ASCII characters. */
    private Optional<Charset> wideCharset() {
        if (holds(0, "\u00ff\u00fe\0\0") || holds(0, "\0\0\u00fe\u00ff")) {
            return Optional.of(Charset.forName("UTF-32"));
        }
        if (holds(0, "\u00ff\u00fe") || mostlyZero(1)) {
            return Optional.of(StandardCharsets.UTF_16LE);
        }
        return holds(0, "\u00fe\u00ff") || mostlyZero(0) ? Optional.of(StandardCharsets.UTF_16BE) : Optional.empty();
    }

    private boolean mostlyZero(int parity) {
        int pairs = Math.min(bytes.length, SAMPLE) / 2;
        return 2
                        * IntStream.range(0, pairs)
                                .filter(i -> bytes[2 * i + parity] == 0)
                                .count()
                > pairs;
    }

    private boolean isUtf8() {
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(8 * SAMPLE);
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }
}
