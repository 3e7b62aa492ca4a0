package dev.querybundle.internal.migration;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A migration's version, as numbers: 1.10 follows 1.9, and 01.0 is 1. */
public record Version(List<BigInteger> parts) implements Comparable<Version> {
  private static final Pattern TIMESTAMP_AND_COUNTER =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d-\\d{6})-(\\d*)([0-9a-f]*)");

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
    Matcher counted = TIMESTAMP_AND_COUNTER.matcher(text);
    if (!counted.matches()) {
      return text.replace("-", "").replace('_', '.');
    }
    // The counter is hexadecimal, but histories hold one of digits alone as a decimal number.
    // So one with a letter follows the last of those below it: 0009, 000a as 0009.10, then 0010.
    String letters = counted.group(3);
    return counted.group(1).replace("-", "")
        + "."
        + counted.group(2)
        + (letters.isEmpty()
            ? ""
            : "9".repeat(letters.length()) + "." + new BigInteger(letters, 16));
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

  /**
   * A date, or a time without its seconds, as the 14 digits of a whole timestamp; any other version
   * as it is. Tools that sort names as text put such a version among the timestamps of its day.
   *
   * @param filler the digit for those that it lacks
   */
  public Version asTimestamp(char filler) {
    String first = parts.get(0).toString();
    if (!first.matches("(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d\\d{0,5}")) {
      return this;
    }
    return of(
        first
            + String.valueOf(filler).repeat(14 - first.length())
            + toString().substring(first.length()));
  }
}
