package dev.querybundle.internal.jdbc;

import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The settings that plain JDBC changed, to be put back once no transaction is open. */
final class ChangedSettings {
  private record Change(String from, String to) {}

  private final Map<String, Change> changes = new LinkedHashMap<>();

  void note(Map<String, String> before, Map<String, String> after) {
    after.forEach(
        (name, to) -> {
          String from = before.get(name);
          if (from != null && !from.equals(to)) {
            changes.merge(name, new Change(from, to), (first, last) -> new Change(first.from, to));
          }
        });
  }

  /** Spares a value that ended with its transaction: the one before it may have been local too. */
  void putBack(Session session) throws SQLException {
    Map<String, String> now = changes.isEmpty() ? Map.of() : session.settings();
    for (Map.Entry<String, Change> change : changes.entrySet()) {
      if (change.getValue().to().equals(now.get(change.getKey()))) {
        session.set(change.getKey(), change.getValue().from());
      }
    }
  }
}
