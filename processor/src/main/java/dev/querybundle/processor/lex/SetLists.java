package dev.querybundle.processor.lex;

import java.util.ArrayList;
import java.util.List;

/** Turns a {@code SET} list that has fragments into items, so that its commas are always right. */
final class SetLists {
  private static final String[] AFTER_THE_LIST = {
    "FROM", "WHERE", "RETURNING", "ORDER", "LIMIT", "ON", "WHEN", ")"
  };

  private final List<List<Part>> items = new ArrayList<>();
  private final List<Part> item = new ArrayList<>();
  private boolean anyDroppable;

  private SetLists() {}

  static List<Part> shape(List<Part> parts) {
    List<Part> shaped = new ArrayList<>();
    int at = 0;
    while (at < parts.size()) {
      Part part = parts.get(at++);
      shaped.add(part.withChildren(SetLists::shape));
      if (part.isAny("SET")) {
        SetLists list = new SetLists();
        int end = list.read(new Parts(parts), at);
        if (list.anyDroppable) {
          shaped.add(new Part.Commas(List.copyOf(list.items), part.origin()));
          at = end;
        }
      }
    }
    return shaped;
  }

  /** Reads items from an index, and returns the index after the last. */
  private int read(Parts parts, int start) {
    int depth = 0;
    int at = start;
    for (; at < parts.list().size() && !(depth == 0 && endsList(parts, at)); at++) {
      Part part = parts.list().get(at);
      if (depth == 0 && part.isAny(",")) {
        endItem();
      } else if (depth == 0 && part instanceof Part.Fragment fragment && isItem(fragment)) {
        endItem();
        items.add(
            List.of(
                new Part.Fragment(
                    fragment.when(), withoutOuterCommas(fragment.body()), fragment.origin())));
        anyDroppable = true;
      } else {
        item.add(part);
        depth += part.isAny("CASE") ? 1 : part.isAny("END") && depth > 0 ? -1 : Parts.nesting(part);
      }
    }
    endItem();
    return parts.previous(at) + 1;
  }

  private static boolean endsList(Parts parts, int at) {
    Part part = parts.list().get(at);
    if (part instanceof Part.Fragment || part instanceof Part.IfAny) {
      List<Part> body = part.children();
      return body.isEmpty() || body.get(0).isAny(AFTER_THE_LIST);
    }
    return part.isAny(AFTER_THE_LIST) && !parts.isAny(parts.previous(at), "DISTINCT");
  }

  /** Any other fragment is part of an assignment's expression. */
  private boolean isItem(Part.Fragment fragment) {
    return item.stream().allMatch(Part::isBlank) || fragment.body().get(0).isAny(",");
  }

  private static List<Part> withoutOuterCommas(List<Part> body) {
    int start = body.get(0).isAny(",") ? 1 : 0;
    int end =
        body.size() > start && body.get(body.size() - 1).isAny(",") ? body.size() - 1 : body.size();
    return Parts.trim(body.subList(start, end));
  }

  private void endItem() {
    if (!item.stream().allMatch(Part::isBlank)) {
      items.add(Parts.trim(item));
    }
    item.clear();
  }
}
