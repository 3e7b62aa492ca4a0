package dev.querybundle.processor.lex;

import dev.querybundle.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;

/** Searches a list of statement parts. An index of -1 stands for none. */
record Parts(List<Part> list) {
  int next(int index) {
    int at = index + 1;
    while (at < list.size() && list.get(at).isBlank()) {
      at++;
    }
    return at < list.size() ? at : -1;
  }

  int previous(int index) {
    int at = index - 1;
    while (at >= 0 && list.get(at).isBlank()) {
      at--;
    }
    return Math.max(at, -1);
  }

  boolean isAny(int index, String... wordsOrSymbols) {
    return index >= 0 && list.get(index).isAny(wordsOrSymbols);
  }

  /** The parenthesis that pairs with this one, on either side. */
  int partner(int index) {
    int step = isAny(index, "(") ? 1 : -1;
    int depth = 0;
    for (int at = index; at >= 0 && at < list.size(); at += step) {
      depth += isAny(at, "(") ? 1 : isAny(at, ")") ? -1 : 0;
      if (depth == 0) {
        return at;
      }
    }
    return -1;
  }

  /** The items between two parentheses, trimmed. */
  List<List<Part>> items(int open, int close) {
    List<List<Part>> items = new ArrayList<>();
    int start = open + 1;
    int depth = 0;
    for (int at = start; at <= close; at++) {
      if (at == close || (depth == 0 && isAny(at, ","))) {
        items.add(trim(list.subList(start, at)));
        start = at + 1;
      }
      depth += nesting(list.get(at));
    }
    return items;
  }

  /** How much deeper the text is after this part. */
  static int nesting(Part part) {
    return part.isAny("(", "[") ? 1 : part.isAny(")", "]") ? -1 : 0;
  }

  /** Without white space at either end. Comments stay, since tools read them. */
  static List<Part> trim(List<Part> parts) {
    int start = 0;
    int end = parts.size();
    while (start < end && isSpace(parts.get(start))) {
      start++;
    }
    while (end > start && isSpace(parts.get(end - 1))) {
      end--;
    }
    return List.copyOf(parts.subList(start, end));
  }

  private static boolean isSpace(Part part) {
    return part instanceof Part.Plain plain && plain.token().kind() == Token.Kind.SPACE;
  }
}
