package dev.querybundle.internal.migration;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A migration's version, as numbers: 1.10 follows 1.9, and 01.0 is 1. */
public record Version(List<BigInteger> parts) implements Comparable<Version> {
  private static final Pattern TIMESTAMP_AND_COUNTER =
      Pattern.compile("^(\\d{4}-\\d\\d-\\d\\d-\\d{6})-(\\d+)$");

  /** Reads numbers joined by dots or underscores, or a timestamp with dashes as Diesel writes. */
  public static Optional<Version> parse(String text) {
    List<BigInteger> parts = new ArrayList<>();
    for (String part : dotted(text).split("\\.", -1)) {
      if (part.isEmpty() || !part.chars().allMatch(c -> c >= '0' && c <= '9')) {
        return Optional.empty();
      }
      parts.add(new BigInteger(part));
    }
    while (parts.size() > 1 && parts.get(parts.size() - 1).signum() == 0) {
      parts.remove(parts.size() - 1);
    }
    return Optional.of(new Version(List.copyOf(parts)));
  }

  public static Version of(String text) {
    return parse(text)
        .orElseThrow(() -> new IllegalArgumentException("\"" + text + "\" is not a version"));
  }

  /**
   * A version with only dots between its numbers. The counter that Diesel may put after a timestamp
   * is a number of its own, or that version would follow every later timestamp without one.
   */
  public static String dotted(String text) {
    String counted =
        text.contains("-") ? TIMESTAMP_AND_COUNTER.matcher(text).replaceFirst("$1.$2") : text;
    return counted.replace("-", "").replace('_', '.');
  }

  @Override
  public int compareTo(Version other) {
    for (int i = 0; i < Math.min(parts.size(), other.parts.size()); i++) {
      int order = parts.get(i).compareTo(other.parts.get(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(parts.size(), other.parts.size());
  }

  public boolean isAfter(Version other) {
    return compareTo(other) > 0;
  }

  @Override
  public String toString() {
    return parts.stream().map(BigInteger::toString).collect(Collectors.joining("."));
  }
}
