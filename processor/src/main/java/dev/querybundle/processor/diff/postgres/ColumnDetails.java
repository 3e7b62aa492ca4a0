package dev.querybundle.processor.diff.postgres;

import dev.querybundle.processor.diff.plan.Name;
import dev.querybundle.processor.diff.plan.Quoting;

/**
 * The properties of a {@link SchemaObject} that is a column. Texts that do not apply are empty.
 *
 * @param baseType the type under any domain, an array's items' too, with its length or scale
 * @param collation a COLLATE clause, with a leading space
 * @param identity ALWAYS or BY DEFAULT
 * @param identityOptions those of its sequence that differ from the default
 * @param generation a GENERATED ... AS clause, with a leading space
 * @param sequence the bare name of the sequence that it owns
 * @param serial the serial type that says all of its type, default and sequence
 * @param typeNotNull whether its domain refuses null
 * @param typeHasDefault whether its domain gives it a value
 * @param blank some value of its type
 */
record ColumnDetails(
    Name name,
    String type,
    String baseType,
    String collation,
    boolean notNull,
    String identity,
    String identityOptions,
    String generation,
    String sequence,
    String serial,
    boolean typeNotNull,
    boolean typeHasDefault,
    String blank) {

  String table() {
    return Quoting.name(name.schema(), name.owner());
  }

  String quoted() {
    return Quoting.name(name.name());
  }

  Name sequenceName() {
    return new Name(Name.Kind.SEQUENCE, name.schema(), "", sequence);
  }

  boolean isGenerated() {
    return !generation.isEmpty();
  }

  String identityClause() {
    if (identity.isEmpty()) {
      return "";
    }
    String named =
        sequence.equals(name.owner() + "_" + name.name() + "_seq")
            ? ""
            : "SEQUENCE NAME " + Quoting.name(name.schema(), sequence) + " ";
    String options = (named + identityOptions).strip();
    return " GENERATED "
        + identity
        + " AS IDENTITY"
        + (options.isEmpty() ? "" : " (" + options + ")");
  }

  String definition() {
    String required = notNull && identity.isEmpty() ? " NOT NULL" : "";
    return quoted() + " " + type + collation + generation + identityClause() + required;
  }
}
