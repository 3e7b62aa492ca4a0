package dev.querybundle.processor.vet;

import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.List;
import java.util.Objects;

/** Tells a change of a database type that released code survives from one that it does not. */
final class TypeChanges {
  private static final List<String> BY_WIDTH = List.of("int2", "int4", "int8");

  private TypeChanges() {}

  /** Whether code that reads a column as this type can read every value of the new one. */
  static boolean reads(Type read, SqlType was, SqlType is) {
    Type wanted = read.scalar();
    Type found = is.type().scalar();
    if (wanted.kind() == Kind.ANY) {
      return true;
    }
    boolean outgrowsInt =
        wanted.javaClass() == Integer.class && width(is) == 2 && width(was) >= 0 && width(was) < 2;
    boolean losesDigits =
        wanted.scale() != null
            && found.kind() == Kind.DECIMAL
            && !Objects.equals(found.scale(), was.type().scalar().scale())
            && (found.scale() == null || found.scale() > wanted.scale());
    boolean losesLabels =
        was.isEnum() && !is.isEnum() && !wanted.open() && !wanted.labels().isEmpty();
    return (isAlike(wanted, was, is) || (isWider(wanted, found) && sameShape(was, is)))
        && !outgrowsInt
        && !losesDigits
        && !losesLabels;
  }

  /** Whether the new type takes every value that code sends as this one. Labels are left aside. */
  static boolean takes(Type sent, SqlType was, SqlType is, boolean stored) {
    boolean narrowed = width(is) >= 0 && width(is) < width(was);
    boolean gainsLabels = is.isEnum() && !was.isEnum();
    return sent.kind() == Kind.ANY
        || ((isAlike(sent.scalar(), was, is)
                || (isWider(is.type().scalar(), sent.scalar()) && sameShape(was, is)))
            && !(stored && (narrowed || gainsLabels)));
  }

  /** With the scale, which PostgreSQL's names leave out, and which may be all that has changed. */
  static String nameOf(SqlType type) {
    Integer scale = type.type().scalar().scale();
    return type.name() + (scale == null || type.name().contains("(") ? "" : " of scale " + scale);
  }

  /** The kind is as it was, or has become the one that the bundle declared. */
  private static boolean isAlike(Type declared, SqlType was, SqlType is) {
    Kind kind = is.type().scalar().kind();
    return sameShape(was, is) && (kind == was.type().scalar().kind() || kind == declared.kind());
  }

  private static boolean sameShape(SqlType was, SqlType is) {
    return (was.type().item() == null) == (is.type().item() == null);
  }

  private static boolean isWider(Type wide, Type narrow) {
    return narrow.kind() == Kind.INTEGER && wide.kind().isNumber();
  }

  /** Its place among PostgreSQL's integers, or -1. */
  private static int width(SqlType type) {
    return BY_WIDTH.indexOf(type.name().replace("[]", ""));
  }
}
