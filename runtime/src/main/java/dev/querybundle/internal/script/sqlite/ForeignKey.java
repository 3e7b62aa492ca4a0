package dev.querybundle.internal.script.sqlite;

import dev.querybundle.internal.jdbc.OneOffSql;
import dev.querybundle.internal.sql.Names;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A foreign key of a SQLite database. */
record ForeignKey(String child, String parent, String onDelete, String onUpdate, List<Link> links) {
  /** A key that names no columns refers to its parent's primary key. */
  private static final String COLUMNS =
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
      WHERE child.type = 'table' AND instr(upper(child.sql), ?)
      ORDER BY child.name, k.id, k.seq
      """;

  /** A column of the child, and the parent's that it refers to. */
  record Link(String from, String to, String defaultValue) {}

  /** The keys that have a parent, of the tables whose definition holds this upper-case word. */
  static List<ForeignKey> inTablesWith(String word, OneOffSql session) throws SQLException {
    record Row(int id, ForeignKey key, Link link) {}
    Map<String, ForeignKey> keys = new LinkedHashMap<>();
    for (Row row :
        session.list(
            COLUMNS,
            found ->
                new Row(
                    found.getInt(2),
                    new ForeignKey(
                        found.getString(1),
                        found.getString(3),
                        found.getString(4),
                        found.getString(5),
                        new ArrayList<>()),
                    new Link(
                        found.getString(6),
                        OneOffSql.orEmpty(found.getString(7)),
                        found.getString(8))),
            word)) {
      keys.computeIfAbsent(row.id() + " " + row.key().child(), id -> row.key())
          .links()
          .add(row.link());
    }
    return keys.values().stream()
        .filter(key -> key.links().stream().noneMatch(link -> link.to().isEmpty()))
        .toList();
  }

  String from(int i) {
    return Names.quoted(links.get(i).from());
  }

  String to(int i) {
    return Names.quoted(links.get(i).to());
  }

  /** Joins a piece of SQL for each column. */
  String each(String separator, IntFunction<String> part) {
    return IntStream.range(0, links.size()).mapToObj(part).collect(Collectors.joining(separator));
  }

  /** The condition, in a trigger on the parent, that an update changes the key. */
  String changes() {
    return each(" OR ", i -> "OLD." + to(i) + " IS NOT NEW." + to(i));
  }
}
