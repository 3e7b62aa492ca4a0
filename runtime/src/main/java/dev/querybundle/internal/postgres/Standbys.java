package dev.querybundle.internal.postgres;

import java.sql.SQLException;
import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLWarning;

/**
 * When a commit's wait for a synchronous standby is cancelled, the server warns and then reports
 * success, though a failover could still lose the work.
 */
final class Standbys {
  /** A commit that no standby has confirmed. */
  static final class Unconfirmed extends SQLException {
    private static final long serialVersionUID = 1L;

    private Unconfirmed(SQLWarning warning) {
      super(warning.getMessage(), warning.getSQLState(), warning);
    }
  }

  private Standbys() {}

  static void checkConfirmed(@Nullable SQLWarning first) throws Unconfirmed {
    for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
      if (warning instanceof PSQLWarning own
          && PostgresErrors.isFrom(own.getServerErrorMessage(), "SyncRepWaitForLSN")) {
        throw new Unconfirmed(warning);
      }
    }
  }

  static @Nullable SQLWarning lastOf(@Nullable SQLWarning first) {
    SQLWarning last = first;
    while (last != null && last.getNextWarning() != null) {
      last = last.getNextWarning();
    }
    return last;
  }
}
