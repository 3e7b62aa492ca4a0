package dev.querybundle.internal.check;

import com.google.re2j.Pattern;

/** A {@code pattern}. It alone names RE2/J, which so loads only where there is one. */
final class TextPattern {
  private final Pattern pattern;

  TextPattern(String source) {
    this.pattern = Pattern.compile(source);
  }

  /** Whether the value is a string in JSON, and the pattern is found in it. */
  boolean isFoundIn(Object value) {
    return !(value instanceof Number || value instanceof Boolean || value instanceof byte[])
        && pattern.matcher(ValueText.of(value)).find();
  }

  String describe() {
    return "a string matching the pattern " + pattern.pattern();
  }
}
