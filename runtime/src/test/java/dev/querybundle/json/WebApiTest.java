package dev.querybundle.json;

import static dev.querybundle.json.Pantry.query;
import static dev.querybundle.json.Pantry.untyped;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.Dialect;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.QueryIndex;
import dev.querybundle.spi.Sql;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class WebApiTest {
  private static WebApi exposing(Query.Builder query) {
    return WebApi.of(QueryIndex.of(List.of(query.build())));
  }

  private static Query.Builder countOf(Parameter table) {
    return query(Effect.SELECT, Sql.text("SELECT count(*) AS n FROM "), Sql.words(table))
        .parameters(table)
        .columns(untyped("n"));
  }

  private static String call(Query.Builder query, String body) throws Exception {
    try (Pantry pantry = new Pantry(Dialect.SQLITE)) {
      ByteArrayOutputStream reply = new ByteArrayOutputStream();
      exposing(query).call(pantry.db(), "q", new ByteArrayInputStream(body.getBytes(UTF_8)), reply);
      return reply.toString(UTF_8);
    }
  }

  @Test
  void anIdentifierWithoutAnEnumIsNeverExposed() {
    Parameter table = Parameter.identifier("q", "table");
    for (Parameter open :
        List.of(table, table.matching("^j"), Parameter.identifiers("q", "table"))) {
      assertThatThrownBy(() -> exposing(countOf(open)))
          .hasMessageContaining("3540")
          .hasMessageContaining("q: a client could name any table or column through table");
    }
  }

  @Test
  void theReplyIsTheRowsOrElseTheCount() throws Exception {
    Parameter table = Parameter.identifier("q", "table").oneOf("jar");
    assertThat(call(countOf(table), "{\"table\": \"jar\"}")).isEqualTo("[{\"n\":3}]");
    assertThat(call(query(Effect.WRITE, Sql.text("DELETE FROM shelf")), ""))
        .isEqualTo("{\"rowsAffected\":2}");
  }
}
