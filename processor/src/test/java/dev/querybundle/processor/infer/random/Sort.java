package dev.querybundle.processor.infer.random;

import dev.querybundle.spi.Kind;
import java.util.stream.Stream;

/** The types that drawn columns and expressions have. */
enum Sort {
  INTEGER('i', Kind.INTEGER, "INTEGER", "0", "1", "2", "1", "-1", "3"),
  FLOAT('f', Kind.FLOAT, "DOUBLE PRECISION", "0.0", "1.5", "-2.25", "0.5"),
  DECIMAL('d', Kind.DECIMAL, "DECIMAL(10, 2)", "0.00", "1.00", "2.35", "-0.07"),
  STRING('s', Kind.STRING, "TEXT", "", "a", "b", "a", "12"),
  BOOLEAN('b', Kind.BOOLEAN, "BOOLEAN", "1", "0", "1"),
  DATE('t', Kind.DATE, "DATE", "2024-02-29", "1999-12-31"),
  TIMESTAMP('m', Kind.TIMESTAMP, "TIMESTAMP", "2024-02-29 10:00:00", "1999-12-31 23:59:59"),
  JSON('j', Kind.JSON, "JSONB", "{}", "{\"a\": 1}", "[1, null]", "{\"a\": null}"),
  BLOB('x', Kind.BLOB, "BLOB", "", "61"),
  ARRAY('a', Kind.ARRAY, "int[]", "{}", "{1,2}", "{1,NULL}");

  final char letter;
  final Kind kind;
  private final String declared;
  private final String samples;

  Sort(char letter, Kind kind, String declared, String... samples) {
    this.letter = letter;
    this.kind = kind;
    this.declared = declared;
    this.samples = String.join("|", samples);
  }

  static Sort of(char letter) {
    return Stream.of(values()).filter(sort -> sort.letter == letter).findFirst().orElseThrow();
  }

  static Sort of(Kind kind) {
    Kind plain = kind == Kind.INSTANT ? Kind.TIMESTAMP : kind;
    return Stream.of(values()).filter(sort -> sort.kind == plain).findFirst().orElse(STRING);
  }

  /** Integers and strings come most often, so that joins and comparisons find partners. */
  static Sort draw(Dice dice) {
    String letters = dice.postgres() ? "iiiiisssfdbtmjxa" : "iiiiisssfdbtmjx";
    return of(letters.charAt(dice.below(letters.length())));
  }

  String declared(Dice dice) {
    return this == BLOB && dice.postgres() ? "bytea" : declared;
  }

  String sample(Dice dice) {
    return dice.pick(samples.split("\\|", -1));
  }

  /** A constant of just this type. */
  String literal(Dice dice) {
    return literal(dice, sample(dice));
  }

  String literal(Dice dice, String sample) {
    if (this == INTEGER) {
      return sample.startsWith("-") ? "(" + sample + ")" : sample;
    } else if (this == BOOLEAN) {
      return sample.equals("1") ? "true" : "false";
    } else if (dice.postgres()) {
      return "CAST('" + sample + "' AS " + declared(dice) + ")";
    }
    return switch (this) {
      case FLOAT -> "(" + sample + ")";
      case DECIMAL -> "CAST(" + sample + " AS " + declared + ")";
      case BLOB -> "x'" + sample + "'";
      default -> "'" + sample + "'";
    };
  }

  /** A value that makes nulls of otherwise safe functions, or passes a test that few do. */
  String edge(Dice dice) {
    boolean postgres = dice.postgres();
    return switch (this) {
      case INTEGER -> dice.pick("0", "0", "-2", "4");
      case FLOAT -> postgres ? dice.pick("Infinity", "0.0") : dice.pick("9e999", "-9e999", "0.0");
      case DECIMAL -> dice.pick("0.00", "-3.00", "9.99");
      case STRING -> dice.pick("", "%", "z", "%q", "2024-02-29", "+1 day", "A");
      case DATE -> dice.pick(postgres ? "infinity" : "9999-12-31", "1970-01-01");
      case TIMESTAMP ->
          dice.pick(postgres ? "infinity" : "9999-12-31 23:59:59", "1970-01-01 00:00:00");
      case JSON -> dice.pick("null", "[]", "{\"a\": 0}");
      case ARRAY -> dice.pick("{}", "{NULL}", "{0}");
      case BOOLEAN, BLOB -> sample(dice);
    };
  }
}
