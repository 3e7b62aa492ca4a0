package dev.querybundle.internal.migration;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Does by temporary triggers what ON DELETE and ON UPDATE would do. SQLite cannot switch foreign
 * keys within a transaction, yet one script may both rebuild a table and count on a cascade.
 */
final class ForeignKeyActions {
  /** A key that names no columns refers to its parent's primary key. */
  private static final String KEY_COLUMNS =
      """
      SELECT child.name, k.id, parent.name, k.on_delete, k.on_update, k."from", target.name,
        coalesce(own.dflt_value, 'NULL')
      FROM main.sqlite_master child
      JOIN pragma_foreign_key_list(child.name, 'main') k
      JOIN pragma_table_xinfo(child.name, 'main') own ON own.name = k."from" COLLATE NOCASE
      JOIN main.sqlite_master parent
        ON parent.name = k."table" COLLATE NOCASE AND parent.type = 'table'
      LEFT JOIN pragma_table_xinfo(parent.name, 'main') target
        ON coalesce(target.name = k."to" COLLATE NOCASE, target.pk = k.seq + 1)
      WHERE child.type = 'table'
      ORDER BY child.name, k.id, k.seq
      """;

  private static final List<String> ACTIONS = List.of("CASCADE", "SET NULL", "SET DEFAULT");

  private final Session session;
  private int triggers;
  private boolean enabled;

  private record Key(String child, int id, String parent, String onDelete, String onUpdate) {}

  private record Link(String from, String to, String defaultValue) {}

  ForeignKeyActions(Session session) {
    this.session = session;
  }

  /** Makes or drops the triggers. They must be gone before any DDL. */
  void enable(boolean wanted) throws SQLException {
    if (wanted && !enabled) {
      for (Map.Entry<Key, List<Link>> key : keys().entrySet()) {
        if (key.getValue().stream().noneMatch(link -> link.to.isEmpty())) {
          create(key.getKey(), key.getValue());
        }
      }
    }
    for (; !wanted && triggers > 0; triggers--) {
      session.execute("DROP TRIGGER IF EXISTS temp.querybundle_key_" + triggers);
    }
    enabled = wanted;
  }

  private Map<Key, List<Link>> keys() throws SQLException {
    Map<Key, List<Link>> keys = new LinkedHashMap<>();
    session
        .list(
            KEY_COLUMNS,
            row ->
                Map.entry(
                    new Key(
                        row.getString(1),
                        row.getInt(2),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5)),
                    new Link(
                        row.getString(6), Session.orEmpty(row.getString(7)), row.getString(8))))
        .forEach(
            each ->
                keys.computeIfAbsent(each.getKey(), key -> new ArrayList<>()).add(each.getValue()));
    return keys;
  }

  private void create(Key key, List<Link> links) throws SQLException {
    String child = Session.quoted(key.child);
    String matches = each(links, " AND ", i -> "OLD." + to(links, i) + " = " + from(links, i));
    if (key.onDelete.equals("CASCADE")) {
      String doomed = key.child.equals(key.parent) ? descendants(child, links) : matches;
      trigger("DELETE", key, "", "DELETE FROM " + child + " WHERE " + doomed);
    } else if (ACTIONS.contains(key.onDelete)) {
      trigger("DELETE", key, "", update(child, links, key.onDelete) + " WHERE " + matches);
    }
    if (ACTIONS.contains(key.onUpdate)) {
      String changed =
          each(links, " OR ", i -> "OLD." + to(links, i) + " IS NOT NEW." + to(links, i));
      trigger(
          "UPDATE",
          key,
          " WHEN " + changed,
          update(child, links, key.onUpdate) + " WHERE " + matches);
    }
  }

  /** A trigger does not fire itself, so the rows of a tree must be found all at once. */
  private static String descendants(String table, List<Link> links) {
    return "("
        + each(links, ", ", i -> from(links, i))
        + ") IN (WITH RECURSIVE querybundle_gone("
        + each(links, ", ", i -> "k" + i)
        + ") AS (SELECT "
        + each(links, ", ", i -> "OLD." + to(links, i))
        + " UNION SELECT "
        + each(links, ", ", i -> "t." + to(links, i))
        + " FROM "
        + table
        + " t JOIN querybundle_gone g ON "
        + each(links, " AND ", i -> "t." + from(links, i) + " = g.k" + i)
        + ") SELECT * FROM querybundle_gone)";
  }

  private static String update(String child, List<Link> links, String action) {
    IntFunction<String> value =
        i ->
            switch (action) {
              case "CASCADE" -> "NEW." + to(links, i);
              case "SET DEFAULT" -> "(" + links.get(i).defaultValue + ")";
              default -> "NULL";
            };
    return "UPDATE "
        + child
        + " SET "
        + each(links, ", ", i -> from(links, i) + " = " + value.apply(i));
  }

  private void trigger(String event, Key key, String condition, String body) throws SQLException {
    triggers++;
    session.execute(
        "CREATE TEMP TRIGGER querybundle_key_"
            + triggers
            + " AFTER "
            + event
            + " ON main."
            + Session.quoted(key.parent)
            + condition
            + " BEGIN "
            + body
            + "; END");
  }

  private static String from(List<Link> links, int i) {
    return Session.quoted(links.get(i).from);
  }

  private static String to(List<Link> links, int i) {
    return Session.quoted(links.get(i).to);
  }

  private static String each(List<Link> links, String separator, IntFunction<String> part) {
    return IntStream.range(0, links.size()).mapToObj(part).collect(Collectors.joining(separator));
  }
}
