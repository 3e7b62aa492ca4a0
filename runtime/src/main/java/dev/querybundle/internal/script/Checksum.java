package dev.querybundle.internal.script;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.querybundle.internal.sql.LineEnds;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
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
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      return HexFormat.of().formatHex(digest.digest(text.substring(0, end).getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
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
