package dev.querybundle.internal.jdbc;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Tokens;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The table of a write, and whether anything else is written along with it. Thread-safe. */
public final class WriteTarget {
  private final String sql;
  private final Dialect dialect;
  private volatile @Nullable Boolean alone;

  public WriteTarget(String sql, Dialect dialect) {
    this.sql = sql;
    this.dialect = dialect;
  }

  /** What {@link #checkAlone} last found, perhaps on another connection or before a migration. */
  public boolean seemsAlone(Session session) throws SQLException {
    Boolean known = alone;
    return known == null ? checkAlone(session) : known;
  }

  /** Whether the statement writes nothing when it affects no row. */
  public boolean checkAlone(Session session) throws SQLException {
    Tokens tokens = Tokens.of(sql, dialect);
    int name = tokens.skip(tokens.skip(tokens.at(1, "OR") ? 3 : 1, "INTO|FROM"), "ONLY");
    // One that starts with WITH may hold other writes.
    boolean found =
        tokens.startWith("INSERT|REPLACE|UPDATE|DELETE")
            && !tokens.name(name).isEmpty()
            && session.isPlainTable(tokens.slice(name, tokens.nameEnd(name)));
    alone = found;
    return found;
  }
}
