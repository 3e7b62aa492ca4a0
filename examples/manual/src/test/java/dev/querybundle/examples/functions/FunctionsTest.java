package dev.querybundle.examples.functions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.DbOptions;
import dev.querybundle.examples.shop.AddUser;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.sqlite.Function;

class FunctionsTest {
  private static final class Initial extends Function {
    @Override
    protected void xFunc() throws SQLException {
      result(value_text(0).substring(0, 1));
    }
  }

  @Test
  void aDeclaredFunctionIsAddedByTheHook() {
    DbOptions options =
        DbOptions.defaults()
            .onConnect(connection -> Function.create(connection, "initial", new Initial()));
    try (Db db = Db.open("jdbc:sqlite::memory:", options)) {
      Schema.migrate(db);
      AddUser.execute(db, 1, "ann", null);

      assertThat(Initials.list(db)).containsExactly("a");
    }
  }
}
