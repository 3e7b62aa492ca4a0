package dev.querybundle.processor.diff.postgres;

import dev.querybundle.internal.jdbc.OneOffSql;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What takes the place of a statement that would scan a table under its lock. The patterns fit the
 * statements that a diff writes, in the server's own spelling, and not SQL at large.
 *
 * @param now quick statements, for the transaction that the original was in
 * @param later statements for after it, each by itself
 */
record SafeForm(String table, List<String> now, List<String> later) {
  static final String NAME = "(?:\"(?:[^\"]|\"\")*+\"|[^\\s\".]++)";
  static final String QUALIFIED = "(?:" + NAME + "\\.)?" + NAME;

  private static final Pattern INDEX = pattern("(CREATE (?:UNIQUE )?INDEX )(%1$s ON (%2$s) .*)");
  private static final Pattern CHECKED =
      pattern("ALTER TABLE (%2$s) ADD CONSTRAINT (%1$s) (?:CHECK|FOREIGN KEY) .*(?<! NOT VALID)");
  private static final Pattern NOT_NULL =
      pattern("ALTER TABLE (%2$s) ALTER COLUMN (%1$s) SET NOT NULL");
  private static final Pattern KEY =
      pattern(
          "ALTER TABLE (%2$s) ADD CONSTRAINT (%1$s) (UNIQUE|PRIMARY KEY)( NULLS NOT DISTINCT)?"
              + " (%3$s(?: INCLUDE %3$s)?)( DEFERRABLE.*)?");

  /** A pattern whose arguments are a name, a qualified name and a list of columns. */
  static Pattern pattern(String format) {
    String column = "(?:\"(?:[^\"]|\"\")*+\"|[^\\s\",()]++)";
    String columns = "\\(" + column + "(?:, " + column + ")*\\)";
    return Pattern.compile(format.formatted(NAME, QUALIFIED, columns), Pattern.DOTALL);
  }

  static String prefixed(String prefix, String name) {
    return name.startsWith("\"") ? "\"" + prefix + name.substring(1) : prefix + name;
  }

  static Optional<SafeForm> of(String sql) {
    Matcher index = INDEX.matcher(sql);
    if (index.matches()) {
      return Optional.of(
          new SafeForm(
              index.group(3),
              List.of(),
              List.of(index.group(1) + "CONCURRENTLY " + index.group(2))));
    }
    Matcher checked = CHECKED.matcher(sql);
    if (checked.matches()) {
      String table = checked.group(1);
      return Optional.of(
          new SafeForm(
              table, List.of(sql + " NOT VALID"), List.of(validation(table, checked.group(2)))));
    }
    Matcher notNull = NOT_NULL.matcher(sql);
    if (notNull.matches()) {
      return Optional.of(notNull(sql, notNull.group(1), notNull.group(2)));
    }
    Matcher key = KEY.matcher(sql);
    return key.matches() ? Optional.of(key(key)) : Optional.empty();
  }

  private static String validation(String table, String constraint) {
    return "ALTER TABLE " + table + " VALIDATE CONSTRAINT " + constraint;
  }

  /** The server skips its scan where a valid check proves that there is no null. */
  private static SafeForm notNull(String sql, String table, String column) {
    String check = prefixed("querybundle_not_null_", column);
    return new SafeForm(
        table,
        List.of(
            "ALTER TABLE %s ADD CONSTRAINT %s CHECK (%s IS NOT NULL) NOT VALID"
                .formatted(table, check, column)),
        List.of(
            validation(table, check), sql, "ALTER TABLE " + table + " DROP CONSTRAINT " + check));
  }

  private static SafeForm key(Matcher key) {
    String table = key.group(1);
    String name = key.group(2);
    return new SafeForm(
        table,
        List.of(),
        List.of(
            "CREATE UNIQUE INDEX CONCURRENTLY %s ON %s %s%s"
                .formatted(name, table, key.group(5), OneOffSql.orEmpty(key.group(4))),
            "ALTER TABLE %1$s ADD CONSTRAINT %2$s %3$s USING INDEX %2$s%4$s"
                .formatted(table, name, key.group(3), OneOffSql.orEmpty(key.group(6)))));
  }
}
