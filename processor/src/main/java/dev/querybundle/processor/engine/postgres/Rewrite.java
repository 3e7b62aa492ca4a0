package dev.querybundle.processor.engine.postgres;

import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;

/** A statement with edits that do not overlap, and the way back to the user's own offsets. */
final class Rewrite {
  private record Edit(int start, int end, String text) {}

  private final String original;
  private final List<Edit> edits = new ArrayList<>();

  Rewrite(String original) {
    this.original = original;
  }

  Rewrite copy() {
    Rewrite copy = new Rewrite(original);
    copy.edits.addAll(edits);
    return copy;
  }

  void replace(Token token, String text) {
    replace(token.start(), token.end(), text);
  }

  void replace(int start, int end, String text) {
    int place = edits.size();
    while (place > 0 && edits.get(place - 1).start() + edits.get(place - 1).end() > start + end) {
      place--;
    }
    edits.add(place, new Edit(start, end, text));
  }

  void insert(int offset, String text) {
    replace(offset, offset, text);
  }

  /** Puts text before and after all that there is so far. */
  Rewrite between(String before, String after) {
    Rewrite wrapped = copy();
    wrapped.edits.add(0, new Edit(0, 0, before));
    // The statement may end in a line comment.
    wrapped.insert(original.length(), "\n" + after);
    return wrapped;
  }

  String text() {
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (Edit edit : edits) {
      text.append(original, copied, Math.max(copied, edit.start())).append(edit.text());
      copied = Math.max(copied, edit.end());
    }
    return text.append(original, copied, original.length()).toString();
  }

  /** The original offset of a position as the server counts it: in code points, from 1. */
  int originalOffset(int position) {
    String text = text();
    int offset =
        text.offsetByCodePoints(0, Math.min(position - 1, text.codePointCount(0, text.length())));
    int growth = 0;
    for (Edit edit : edits) {
      if (offset < edit.start() + growth + edit.text().length()) {
        return Math.min(offset - growth, edit.start());
      }
      growth += edit.text().length() - (edit.end() - edit.start());
    }
    return Math.min(offset - growth, original.length());
  }
}
