package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.JavaType;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/** Names the components of one record, and checks that javac can take them. */
final class ComponentNames {

  // javac joins a record's names into one constant, which holds 65,535 bytes.
  private static final int MOST_BYTES = 40_000;

  private final String kind;
  private final Report report;
  private final Map<String, String> taken = new HashMap<>();
  private int slots;
  private int bytes;

  /** Starts a record whose components are of this kind, such as "column". */
  ComponentNames(String kind, Report report) {
    this.kind = kind;
    this.report = report;
  }

  String add(String name, JavaType type, Place place) {
    String member = JavaNames.member(name);
    String first = taken.putIfAbsent(member, name);
    if (member.isEmpty() || member.length() > JavaNames.LONGEST_MEMBER) {
      report.add(
          Message.WRONG_SHAPE,
          place,
          "the name of " + described(name),
          "1 to "
              + JavaNames.LONGEST_MEMBER
              + " letters and digits; rename it, with AS if it is a column");
    } else if (first != null) {
      report.add(Message.NAME_COLLISION, place, described(first), described(name), member);
    }
    boolean fitted = slots <= JavaType.MOST_SLOTS;
    slots += type.slots();
    if (fitted && slots > JavaType.MOST_SLOTS) {
      report.add(
          Message.LIMIT,
          place,
          "the number of " + kind + "s",
          "a Java record, " + JavaType.MOST_SLOTS + ", where a long or double counts twice");
    }
    boolean namesFitted = bytes <= MOST_BYTES;
    bytes +=
        member.length() > JavaNames.LONGEST_MEMBER
            ? 0
            : member.getBytes(StandardCharsets.UTF_8).length;
    if (namesFitted && bytes > MOST_BYTES) {
      report.add(
          Message.LIMIT,
          place,
          "the length of the " + kind + "s' names",
          MOST_BYTES + " bytes in all");
    }
    return member;
  }

  private String described(String name) {
    return "the " + kind + " \"" + name + "\"";
  }
}
