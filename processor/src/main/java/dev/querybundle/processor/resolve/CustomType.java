package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.model.Mapping;
import dev.querybundle.processor.model.SignNames;
import dev.querybundle.processor.model.UsualType;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Type;
import java.util.List;

/**
 * A class that the bundle chooses to stand for stored values.
 *
 * @param stored the type that it is made from, with any labels that the bundle gives
 */
record CustomType(Mapping mapping, Type stored) {
  /** This class for values of a type, or for an array's items; plain after an error. */
  ValueType over(Type actual, String subject, Place place, Report report) {
    Type item = actual.item();
    if (item != null) {
      return over(item, subject, place, report).array(actual.itemsNullable());
    }
    if (!suiting(actual).equals(this)) {
      return suiting(actual).over(actual, subject, place, report);
    }
    if (!actual.kind().javaClass().equals(stored.kind().javaClass())) {
      refuse(actual, subject, place, report);
      return ValueType.plain(actual);
    }
    if (mapping instanceof Mapping.JsonRecord) {
      return new ValueType(stored, mapping);
    }
    if (!(mapping instanceof Mapping.UserEnum own)) {
      // An integer or an interval is read as whichever class this one is made from.
      return new ValueType(actual.javaClass() == stored.javaClass() ? actual : stored, mapping);
    }
    List<String> labels =
        !actual.labels().isEmpty()
            ? actual.labels()
            : !stored.labels().isEmpty() ? stored.labels() : own.constants();
    List<String> constants =
        labels.stream()
            .map(label -> own.constants().contains(label) ? label : JavaNames.constant(label))
            .toList();
    if (!constants.containsAll(own.constants())) {
      constants = List.copyOf(SignNames.constants(labels).keySet());
    }
    if (constants.size() != own.constants().size() || !constants.containsAll(own.constants())) {
      report.add(
          Message.BAD_USER_TYPE,
          place,
          own.javaClass()
              + " has the constants "
              + own.constants()
              + ", but \""
              + subject
              + "\" holds "
              + labels
              + "; give it one constant for each label");
      return ValueType.plain(actual);
    }
    return new ValueType(
        Type.labelled(labels.toArray(String[]::new)),
        new Mapping.UserEnum(own.javaClass(), constants, labels));
  }

  /**
   * A {@code BigInteger} is made from an integer or from a decimal; any other class stays as it is.
   */
  CustomType suiting(Type actual) {
    if (!(mapping instanceof Mapping.Usual usual)) {
      return this;
    }
    UsualType type = usual.type().suiting(actual);
    return new CustomType(new Mapping.Usual(type, usual.wrapper()), type.stored());
  }

  private void refuse(Type actual, String subject, Place place, Report report) {
    report.add(
        Message.BAD_USER_TYPE,
        place,
        mapping.javaClass()
            + " is stored as "
            + stored.javaClass().getSimpleName()
            + ", but \""
            + subject
            + "\" is "
            + actual.javaClass().getSimpleName()
            + "; change the class or its converter");
  }
}
