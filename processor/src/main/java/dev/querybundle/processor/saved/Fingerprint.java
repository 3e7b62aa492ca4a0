package dev.querybundle.processor.saved;

import dev.querybundle.internal.script.Checksum;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.schema.SchemaPart;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The keys of a saved analysis. They are part of the file's format, so they must never change. */
final class Fingerprint {
  private static final int BYTES = 8;

  private Fingerprint() {}

  /**
   * Of the scripts' texts in order. Names are left out, since they depend on the caller's folder.
   */
  static String of(List<? extends SchemaPart> scripts) {
    return digest(scripts.stream().map(SchemaPart::identity).toList());
  }

  static String of(Probe probe) {
    List<String> parts = new ArrayList<>();
    parts.add(Integer.toString(probe.statements().size()));
    parts.addAll(probe.statements());
    for (Probe.Input input : probe.parameters()) {
      parts.add(input.name());
      parts.add(input.declared() == null ? "" : input.declared().key());
      boolean items = input.itemsPresent() && probe.detail() == Probe.Detail.FULL;
      parts.add(
          (input.nullable() ? "nullable" : "")
              + (input.list() ? "list" : "")
              + (items ? "items" : ""));
    }
    if (probe.detail() != Probe.Detail.BASIC) {
      // Always two parts, so that no column's name can pass for a detail.
      parts.add(Objects.toString(probe.assumedPresent(), ""));
      parts.add(FormatNames.of(probe.detail()));
    } else if (probe.assumedPresent() != null) {
      parts.add(probe.assumedPresent());
    }
    if (probe.describesJson()) {
      parts.add("\0json");
    }
    return digest(parts);
  }

  private static String digest(List<String> parts) {
    return whole(parts).substring(0, 2 * BYTES);
  }

  static String whole(List<String> parts) {
    String text =
        parts.stream().map(part -> part.length() + ":" + part).collect(Collectors.joining());
    return Checksum.digest("SHA-256", text);
  }
}
