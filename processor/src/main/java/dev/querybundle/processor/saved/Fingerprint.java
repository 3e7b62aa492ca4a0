package dev.querybundle.processor.saved;

import dev.querybundle.internal.sql.LineEnds;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.report.SourceFile;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The keys of a saved analysis. They are part of the file's format, so they must never change. */
final class Fingerprint {
  private static final int BYTES = 8;

  private Fingerprint() {}

  /**
   * Of the scripts' texts in order. Names are left out, since they depend on the caller's folder.
   */
  static String of(List<SourceFile> scripts) {
    return digest(scripts.stream().map(script -> LineEnds.asLineFeeds(script.saved())).toList());
  }

  static String of(Probe probe) {
    List<String> parts = new ArrayList<>();
    parts.add(Integer.toString(probe.statements().size()));
    parts.addAll(probe.statements());
    for (Probe.Input input : probe.parameters()) {
      parts.add(input.name());
      parts.add(input.declared() == null ? "" : input.declared().key());
      parts.add((input.nullable() ? "nullable" : "") + (input.list() ? "list" : ""));
    }
    if (probe.assumedPresent() != null) {
      parts.add(probe.assumedPresent());
    }
    return digest(parts);
  }

  private static String digest(List<String> parts) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (String part : parts) {
        digest.update((part.length() + ":" + part).getBytes(StandardCharsets.UTF_8));
      }
      return HexFormat.of().formatHex(digest.digest(), 0, BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }
}
