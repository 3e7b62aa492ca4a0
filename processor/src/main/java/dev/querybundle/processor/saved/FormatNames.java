package dev.querybundle.processor.saved;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.spi.Effect;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The file format's names for enum constants, listed so that renaming a constant cannot change
 * them.
 */
final class FormatNames {
  private FormatNames() {}

  static String of(Relation.Sort sort) {
    return switch (sort) {
      case TABLE -> "table";
      case VIEW -> "view";
      case MATERIALIZED_VIEW -> "materialized view";
      case VIRTUAL -> "foreign table";
    };
  }

  static String of(Effect effect) {
    return switch (effect) {
      case READ -> "read";
      case SELECT -> "select";
      case CALL -> "call";
      case WRITE -> "write";
      case COMMAND -> "command";
    };
  }

  static String of(Probe.Detail detail) {
    return switch (detail) {
      case BASIC -> "basic";
      case SHAPE -> "shape";
      case FULL -> "full";
    };
  }

  static String of(Analysis.RowCount rows) {
    return switch (rows) {
      case ANY -> "any";
      case AT_MOST_ONE -> "at most one";
      case ONE -> "one";
    };
  }

  /** The constant that is spelt so. */
  static <T> T parse(String word, T[] constants, Function<T, String> spelling) {
    return Arrays.stream(constants)
        .filter(constant -> spelling.apply(constant).equals(word))
        .findFirst()
        .orElseThrow(() -> new StrictJson.Damage("the entry with \"" + word + "\""));
  }
}
