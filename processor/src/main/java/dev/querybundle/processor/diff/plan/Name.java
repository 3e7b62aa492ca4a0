package dev.querybundle.processor.diff.plan;

import dev.querybundle.internal.sql.Names;
import java.util.Locale;

/**
 * The name of a table, column or other object that holds data, so that its author must say whether
 * it is renamed or dropped.
 *
 * @param schema empty for the default one
 * @param owner a column's table or a label's enum; else empty
 */
public record Name(Kind kind, String schema, String owner, String name) {
  /** What is named. Members come first, as they are renamed before their owners. */
  public enum Kind {
    COLUMN,
    LABEL,
    TABLE,
    TYPE,
    SEQUENCE
  }

  Name withName(String other) {
    return new Name(kind, schema, owner, other);
  }

  Name withOwner(String other) {
    return new Name(kind, schema, other, name);
  }

  /** A column of this table, or a label of this enum. */
  public Name member(String member) {
    return new Name(kind == Kind.TABLE ? Kind.COLUMN : Kind.LABEL, schema, name, member);
  }

  boolean owns(Name other) {
    return owner.isEmpty() && member(other.name).equals(other);
  }

  /** The statement that gives it another name, which is alike on both databases. */
  public String renameTo(String other) {
    String quotedOwner = Quoting.name(schema, owner);
    return switch (kind) {
      case COLUMN ->
          "ALTER TABLE %s RENAME COLUMN %s TO %s"
              .formatted(quotedOwner, Quoting.name(name), Quoting.name(other));
      case LABEL ->
          "ALTER TYPE %s RENAME VALUE %s TO %s"
              .formatted(quotedOwner, Names.literal(name), Names.literal(other));
      case TABLE, TYPE, SEQUENCE ->
          "ALTER %s %s RENAME TO %s".formatted(kind, quoted(), Quoting.name(other));
    };
  }

  /** A table, type or sequence as SQL names it. */
  public String quoted() {
    return Quoting.name(schema, name);
  }

  /** The kind and the name, for a message. */
  public String described() {
    return kind.name().toLowerCase(Locale.ROOT) + " " + this;
  }

  /** As the user writes it: unquoted, with dots. */
  @Override
  public String toString() {
    return (schema.isEmpty() ? "" : schema + ".") + (owner.isEmpty() ? "" : owner + ".") + name;
  }
}
