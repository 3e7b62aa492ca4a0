package dev.querybundle.internal.script;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.querybundle.internal.sql.LineEnds;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Checksums of a script that do not depend on how a checkout ends its lines. */
public final class Checksum {
  private Checksum() {}

  /** SHA-256 of the text with line feeds for line ends, none at its end, and no byte-order mark. */
  public static String of(String script) {
    String text = LineEnds.asLineFeeds(withoutMark(script));
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == '\n') {
      end--;
    }
    return digest("SHA-256", text.substring(0, end));
  }

  /** What a tool that digests a file's bytes may record, in whichever way it was checked out. */
  public static List<String> ofBytes(String algorithm, String script) {
    String plain = LineEnds.asLineFeeds(script);
    return Stream.of(script, plain, plain.replace("\n", "\r\n"))
        .flatMap(text -> Stream.of(text, "\uFEFF" + text))
        .map(text -> digest(algorithm, text))
        .toList();
  }

  /** The digest of a text in UTF-8, in lower-case hex. */
  public static String digest(String algorithm, String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance(algorithm).digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java platform lacks " + algorithm, e);
    }
  }

  /** What Flyway records: the CRC-32 of the lines without their ends. */
  public static String flyway(String script) {
    CRC32 crc = new CRC32();
    withoutMark(script).lines().forEach(line -> crc.update(line.getBytes(UTF_8)));
    return Integer.toString((int) crc.getValue());
  }

  private static String withoutMark(String script) {
    return script.startsWith("\uFEFF") ? script.substring(1) : script;
  }
}
