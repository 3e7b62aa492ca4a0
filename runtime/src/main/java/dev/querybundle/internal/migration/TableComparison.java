package dev.querybundle.internal.migration;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.migration.Verification.Difference;
import dev.querybundle.migration.Verification.Kind;
import dev.querybundle.spi.Table;
import dev.querybundle.spi.Table.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the changes to a compiled table that can break a query on it.
 *
 * @param needs null for any query
 */
record TableComparison(Table compiled, Dialect dialect, @Nullable QueryNeeds needs) {
  private static final Pattern TEXT =
      Pattern.compile("text|(?:varchar|charactervarying)(?:\\((\\d{1,9})\\))?");

  List<Difference> with(Optional<LiveTable> live) {
    String table = (compiled.schema().isEmpty() ? "" : compiled.schema() + ".") + compiled.name();
    if (live.isEmpty()) {
      return needs == null || needs.uses(compiled, null)
          ? List.of(new Reports.Misfit(Kind.MISSING_TABLE, table, table + " is missing"))
          : List.of();
    }
    boolean inserted = needs == null || needs.insertsInto(compiled);
    Map<String, Field> unmatched = new LinkedHashMap<>();
    live.get().fields().forEach(field -> unmatched.put(key(field), field));
    List<Difference> found = new ArrayList<>();
    for (Field field : compiled.fields()) {
      String column = table + "." + field.name();
      Field now = unmatched.remove(key(field));
      boolean used = needs == null || needs.uses(compiled, field.name());
      if (now == null) {
        if (used) {
          found.add(new Reports.Misfit(Kind.MISSING_COLUMN, column, column + " is missing"));
        }
      } else if (used
          || (needs != null && needs.usesView())
          || (inserted && isRequired(now) && !isRequired(field))) {
        change(field, now)
            .ifPresent(
                how -> found.add(new Reports.Misfit(Kind.CHANGED_COLUMN, column, column + how)));
      }
    }
    for (Field added : unmatched.values()) {
      if (inserted && isRequired(added) && !compiled.view() && !live.get().fillsOnInsert()) {
        String column = table + "." + added.name();
        found.add(
            new Reports.Misfit(
                Kind.NEW_REQUIRED_COLUMN,
                column,
                column + " is new, NOT NULL and without a default, so inserts would fail"));
      }
    }
    return found;
  }

  private static boolean isRequired(Field field) {
    return field.neverNull() && !field.hasDefault();
  }

  private Optional<String> change(Field was, Field now) {
    // SQLite has no dependable type for a view's column.
    if (!(compiled.view() && dialect == Dialect.SQLITE) && !fits(was.type(), now.type())) {
      return Optional.of(" has the type " + now.type() + ", not " + was.type());
    }
    if (!now.labels().containsAll(was.labels())
        || (!was.open() && now.labels().size() > was.labels().size())) {
      return Optional.of(" has the values " + now.labels() + ", not " + was.labels());
    }
    if (compiled.view()) {
      return Optional.empty();
    }
    if (was.neverNull() != now.neverNull()) {
      return Optional.of(now.neverNull() ? " has become NOT NULL" : " has become nullable");
    }
    return now.neverNull() && was.hasDefault() && !now.hasDefault()
        ? Optional.of(" has lost its default")
        : Optional.empty();
  }

  /** Whether the type is the same, or is text that may now be longer. */
  private static boolean fits(String compiledType, String liveType) {
    Matcher was = TEXT.matcher(plain(compiledType));
    Matcher now = TEXT.matcher(plain(liveType));
    return (was.matches() && now.matches())
        ? longest(now) >= longest(was)
        : plain(compiledType).equals(plain(liveType));
  }

  private static int longest(Matcher text) {
    return text.group(1) == null ? Integer.MAX_VALUE : Integer.parseInt(text.group(1));
  }

  /** Whether PostgreSQL names a type's schema depends on the search path. */
  private static String plain(String type) {
    return type.substring(type.lastIndexOf('.') + 1)
        .replaceAll("[\\s\"]", "")
        .toLowerCase(Locale.ROOT);
  }

  private String key(Field field) {
    return Names.key(dialect, field.name());
  }
}
