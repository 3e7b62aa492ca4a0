package dev.querybundle.processor.lex;

import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Parameter;
import java.util.ArrayList;
import java.util.List;

/** Joins {@code IN} to its list, so that the runtime may choose the fastest form of the test. */
record InLists(Report report) {
  List<Part> shape(List<Part> parts) {
    List<Part> shaped = new ArrayList<>();
    for (Part part : parts) {
      if (part instanceof Part.Slot slot && slot.form() == Parameter.Form.LIST) {
        addList(slot, shaped);
      } else {
        shaped.add(part.withChildren(this::shape));
      }
    }
    return shaped;
  }

  private void addList(Part.Slot slot, List<Part> shaped) {
    Parts before = new Parts(shaped);
    int in = before.previous(shaped.size());
    if (before.isAny(in, "(") && before.isAny(before.previous(in), "IN")) {
      report.add(
          Message.BAD_PLACEHOLDER,
          slot.origin().place(),
          "(" + slot.spelling() + ")",
          "IN " + slot.spelling() + ", which brings its own parentheses");
    }
    boolean negated = before.isAny(before.previous(in), "NOT");
    int start = negated ? before.previous(in) : in;
    if (before.isAny(in, "IN")) {
      shaped.subList(start, shaped.size()).clear();
      shaped.add(new Part.InList(slot.name(), negated, slot.fields(), slot.origin()));
    } else {
      shaped.add(slot);
    }
  }
}
