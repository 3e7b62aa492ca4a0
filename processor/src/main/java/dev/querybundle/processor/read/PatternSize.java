package dev.querybundle.processor.read;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Guards RE2/J, which unrolls nested repeats and recurses on groups with no limit of its own. */
final class PatternSize {
  private static final int LONGEST = 2000;
  private static final int MOST_UNROLLED = 100_000;
  private static final int DEEPEST = 100;
  private static final Pattern REPEAT = Pattern.compile("\\{(\\d{1,4})(?:,(\\d{0,4}))?}");

  private PatternSize() {}

  /** The limit that a pattern is past, if any. */
  static Optional<String> refusal(String pattern) {
    if (pattern.length() > LONGEST) {
      return Optional.of(LONGEST + " characters");
    }
    Deque<Long> outer = new ArrayDeque<>();
    Matcher repeat = REPEAT.matcher(pattern);
    long size = 0;
    long last = 0;
    boolean inClass = false;
    for (int at = 0; at < pattern.length(); at++) {
      char c = pattern.charAt(at);
      if (c == '\\' || c == '[' || inClass) {
        size += inClass ? 0 : 1;
        last = 1;
        inClass = c == '[' || (inClass && c != ']');
        at += c == '\\' ? 1 : 0;
      } else if (c == '(') {
        outer.push(size);
        size = 0;
      } else if (c == ')' && !outer.isEmpty()) {
        last = size;
        size += outer.pop();
      } else if (c == '{' && repeat.region(at, pattern.length()).lookingAt()) {
        String most =
            repeat.group(2) == null || repeat.group(2).isEmpty()
                ? repeat.group(1)
                : repeat.group(2);
        size += last * Long.parseLong(most);
        at = repeat.end() - 1;
      } else {
        size++;
        last = 1;
      }
      if (size > MOST_UNROLLED || outer.size() > DEEPEST) {
        return Optional.of(MOST_UNROLLED + " repeats in all, or " + DEEPEST + " nested groups");
      }
    }
    return Optional.empty();
  }
}
