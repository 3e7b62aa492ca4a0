package dev.querybundle.processor.report;

import dev.querybundle.internal.sql.LineEnds;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads text files as people save them. */
public final class SourceFiles {
  /** The largest file read, in bytes. */
  public static final int LARGEST = 32 << 20;

  private SourceFiles() {}

  /** Reads UTF-8 or UTF-16 with any line ends, or reports why not. */
  public static Optional<SourceFile> read(Path path, String name, Report report) {
    try {
      if (Files.size(path) > LARGEST) {
        report.add(Message.LIMIT, Place.whole(name), "the file", (LARGEST >> 20) + " MiB");
        return Optional.empty();
      }
      return decode(Files.readAllBytes(path), name, report);
    } catch (IOException e) {
      report.add(Message.FILE_UNREADABLE, Place.whole(name), e.toString());
      return Optional.empty();
    }
  }

  /** Decodes a file's bytes as {@link #read} does. */
  public static Optional<SourceFile> decode(byte[] bytes, String name, Report report) {
    Charset charset = charsetOf(bytes);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CoderResult result = charset.newDecoder().decode(in, out, true);
    String text = out.flip().toString();
    String saved = text.startsWith("\uFEFF") ? text.substring(1) : text;
    SourceFile file = new SourceFile(name, LineEnds.asLineFeeds(saved), saved);
    if (result.isError()) {
      // Which legacy code page it is cannot be told from the bytes, and a guess would change text.
      String culprit = String.format(Locale.ROOT, "0x%02X", bytes[in.position()]);
      report.add(
          Message.FILE_ENCODING,
          file.at(file.text().length()),
          "the byte " + culprit + " is not " + charset + ", so this may be Windows-1252");
      return Optional.empty();
    }
    int nul = file.text().indexOf('\0');
    if (nul >= 0) {
      report.add(Message.FILE_ENCODING, file.at(nul), "a NUL character has no place in text");
      return Optional.empty();
    }
    return Optional.of(file);
  }

  /** A folder's entries in an order that is the same everywhere, or none if that is reported. */
  public static List<Path> list(Path folder, String name, Report report) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !isStray(entry))
          .sorted(Comparator.comparing(Path::toString))
          .toList();
    } catch (IOException | UncheckedIOException e) {
      report.add(Message.FILE_UNREADABLE, Place.whole(name), e.toString());
      return List.of();
    }
  }

  /** Whether a file in a folder is an editor's or system's leftover rather than the user's. */
  private static boolean isStray(Path file) {
    String name = file.getFileName().toString();
    return name.startsWith(".")
        || name.startsWith("#")
        || name.startsWith("~")
        || name.equals("__MACOSX");
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return StandardCharsets.UTF_8;
    }
    int first = bytes[0] & 0xFF;
    int second = bytes[1] & 0xFF;
    if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }
}
