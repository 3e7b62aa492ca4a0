package dev.querybundle.json;

import static dev.querybundle.json.Pantry.query;
import static dev.querybundle.json.Pantry.select;
import static dev.querybundle.json.Pantry.untyped;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.querybundle.Dialect;
import dev.querybundle.spi.Column;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Nest;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Type;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JsonRowsTest {
  private static final ObjectMapper JACKSON =
      new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  /** Every way to call gives these rows, also once pgjdbc has turned to binary transfer. */
  private static void gives(Pantry pantry, Query.Builder query, String params, String rows)
      throws IOException {
    JsonApi api = Pantry.api(query);
    String text = params.replace('\'', '"');
    JsonNode node = JACKSON.readTree(text);
    String expected = rows.replace('\'', '"');
    for (int round = 0; round < 4; round++) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      api.write(pantry.db(), "q", node, out);
      api.text().write(pantry.db(), "q", new ByteArrayInputStream(text.getBytes(UTF_8)), out);
      assertThat(out.toString(UTF_8)).isEqualTo(expected + expected);
      assertThat(api.text().run(pantry.db(), "q", text).data()).isEqualTo(expected);
      assertThat(JACKSON.readTree(api.run(pantry.db(), "q", node).data().toString()))
          .isEqualTo(JACKSON.readTree(expected));
    }
  }

  private static void roundTrips(Pantry pantry, Type type, String sqlType, String json)
      throws Exception {
    pantry.execute("DROP TABLE IF EXISTS t", "CREATE TABLE t (v " + sqlType + ")");
    Parameter value = Parameter.value("q", "v", type).nullable().postgres(sqlType);
    Query.Builder insert =
        query(Effect.WRITE, Sql.text("INSERT INTO t VALUES (?)", value)).parameters(value);
    pantry.run(insert, "{'v': " + json + "}");
    // A text of its own keeps a statement that was prepared for another type out of the way.
    String sql = "SELECT v FROM t /* " + sqlType + " */";
    gives(pantry, select(sql).columns(Column.of("v", type)), "{}", "[{'v':" + json + "}]");
    pantry.run(insert, "{'v': null}");
    gives(
        pantry,
        select(sql).columns(Column.nullable("v", type)),
        "{}",
        "[{'v':" + json + "},{'v':null}]");
    assertThatThrownBy(() -> pantry.run(select(sql).columns(Column.of("v", type)), "{}"))
        .hasMessageStartingWith("[3120");
  }

  @ParameterizedTest
  @EnumSource
  void everyTypeComesBackAsItWentIn(Dialect dialect) throws Exception {
    try (Pantry pantry = new Pantry(dialect)) {
      roundTrips(pantry, Type.STRING, "text", "'é\\'\\\\\\n\\u0001蜂🍯'");
      roundTrips(pantry, Type.labelled("calm"), "varchar", "'calm'");
      roundTrips(pantry, Type.INTEGER, "int8", "-9223372036854775808");
      roundTrips(pantry, Type.FLOAT, "float8", "0.30000000000000004");
      roundTrips(pantry, Type.BOOLEAN, "bool", "false");
      roundTrips(pantry, Type.BLOB, dialect == Dialect.SQLITE ? "blob" : "bytea", "[0,255]");
      roundTrips(pantry, Type.decimal(2), "numeric", "2.50");
      roundTrips(pantry, Type.DATE, "date", "'2024-02-29'");
      roundTrips(pantry, Type.TIME, "time", "'13:45:00'");
      roundTrips(pantry, Type.TIMESTAMP, "timestamp", "'2024-02-29T13:45:00'");
      roundTrips(pantry, Type.INSTANT, "timestamptz", "'2024-02-29T13:45:00.250Z'");
      roundTrips(pantry, Type.UUID, "uuid", "'0b0e7c52-3f0a-4c0e-9d55-6c1f3b1a2e77'");
      roundTrips(pantry, Type.JSON, "json", "{'a':[1,null,0.10000000000000000001,'x']}");
    }
  }

  @Test
  void postgresTypesComeBackAsTheyWentIn() throws Exception {
    try (Pantry pantry = new Pantry(Dialect.POSTGRESQL)) {
      roundTrips(pantry, Type.INSTANT, "timestamptz", "'" + Instant.MAX + "'");
      roundTrips(pantry, Type.INTERVAL, "interval", "'PT1H30M'");
      roundTrips(pantry, Type.DECIMAL, "numeric", "12345678901234567890.123456789012345678901");
      roundTrips(pantry, Type.arrayOfNullable(Type.STRING), "text[]", "['a b',null]");
      roundTrips(pantry, Type.arrayOf(Type.JSON), "json[]", "[{'a':1},2]");
      roundTrips(pantry, Type.arrayOf(Type.INTEGER), "int4[]", "[]");
    }
  }

  @Test
  void untypedColumnsAreWhatTheEngineHolds() throws Exception {
    try (Pantry sqlite = new Pantry(Dialect.SQLITE);
        Pantry postgres = new Pantry(Dialect.POSTGRESQL)) {
      gives(
          sqlite,
          select("SELECT 1 AS a, 2.0 AS b, '[1]' AS c, x'ff' AS d")
              .columns(untyped("a", "b", "c", "d", "e")),
          "{}",
          "[{'a':1,'b':2.0,'c':'[1]','d':[255],'e':null}]");
      gives(
          postgres,
          select("SELECT true AS a, 2.50 AS b, '[1]'::jsonb AS c, '[1]' AS d, NULL::json AS e")
              .columns(untyped("a", "b", "c", "d", "e", "f")),
          "{}",
          "[{'a':true,'b':2.50,'c':[1],'d':'[1]','e':null,'f':null}]");
    }
  }

  @Test
  void infinityIsAWordInAFloatColumnAndNullInAnUntypedOne() throws Exception {
    try (Pantry pantry = new Pantry(Dialect.SQLITE)) {
      Query.Builder query =
          select("SELECT -9e999 AS a, 9e999 AS b")
              .columns(Column.of("a", Type.FLOAT), Column.nullable("b", Type.ANY));
      gives(pantry, query, "{}", "[{'a':'-Infinity','b':null}]");
    }
  }

  @Test
  void textThatIsNotUtf8StillGivesValidJson() throws Exception {
    try (Pantry pantry = new Pantry(Dialect.SQLITE)) {
      Query.Builder query =
          select("SELECT CAST(x'61e22200ff' AS TEXT) AS v").columns(Column.of("v", Type.STRING));
      gives(pantry, query, "{}", "[{'v':'a\uFFFD\\'\\u0000\uFFFD'}]");
    }
  }

  @Test
  void aJsonColumnThatHoldsOtherTextCannotEndItsRow() throws Exception {
    try (Pantry pantry = new Pantry(Dialect.SQLITE)) {
      Query.Builder query = select("SELECT '1}]' AS v").columns(Column.of("v", Type.of(Kind.JSON)));
      assertThatThrownBy(() -> pantry.run(query, "{}")).hasMessageStartingWith("[3120");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aScalarQuerysRowsAreStillObjectsWithTheNodesThatJacksonWouldRead(Dialect dialect)
      throws Exception {
    try (Pantry pantry = new Pantry(dialect)) {
      Query.Builder query =
          select("SELECT id FROM shelf ORDER BY id")
              .columns(Column.of("id", Type.INTEGER))
              .scalar();
      assertThat(
              (JsonNode) Pantry.api(query).run(pantry.db(), "q", JACKSON.createObjectNode()).data())
          .isEqualTo(JACKSON.readTree("[{\"id\": 1}, {\"id\": 2}]"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void chosenColumnsAloneAppearOnceEachInTheCallersOrder(Dialect dialect) throws Exception {
    try (Pantry pantry = new Pantry(dialect)) {
      Parameter any = Parameter.identifiers("q", "f").orElse(List.of("name"));
      for (Parameter fields : List.of(any, any.oneOf("id", "name", "lid"))) {
        Query.Builder query =
            query(
                    Effect.SELECT,
                    Sql.text("SELECT "),
                    Sql.words(fields),
                    Sql.text(" FROM jar WHERE id = 12"))
                .parameters(fields)
                .columns(untyped(fields.allowed().toArray(String[]::new)))
                .columnsChosenBy(fields);
        gives(pantry, query, "{'f': ['lid', 'lid', 'id']}", "[{'lid':null,'id':12}]");
        gives(pantry, query, "{}", "[{'name':'500 g'}]");
      }
    }
  }

  @Test
  void aChosenJsonColumnIsItsValue() throws Exception {
    try (Pantry pantry = new Pantry(Dialect.POSTGRESQL)) {
      Parameter fields = Parameter.identifiers("q", "f");
      Query.Builder query =
          query(
                  Effect.SELECT,
                  Sql.text("SELECT "),
                  Sql.words(fields),
                  Sql.text(" FROM (SELECT '[1]'::json AS j, '[1]' AS t) AS r"))
              .parameters(fields)
              .columnsChosenBy(fields);
      gives(pantry, query, "{'f': ['t', 't', 'j']}", "[{'t':'[1]','j':[1]}]");
    }
  }

  @ParameterizedTest
  @EnumSource
  void childrenAreAnArrayOrAnObjectOrNull(Dialect dialect) throws Exception {
    try (Pantry pantry = new Pantry(dialect)) {
      Nest lid = Nest.optional("cover", List.of(2), List.of(2));
      Query.Builder query =
          select(
                  "SELECT s.label, j.id, j.lid FROM shelf s LEFT JOIN jar j ON j.shelf_id = s.id ORDER BY s.id, j.id")
              .columns(
                  Column.of("label", Type.STRING),
                  Column.of("id", Type.INTEGER),
                  Column.of("lid", Type.STRING))
              .nest(
                  Nest.root(
                      List.of(0), List.of(0), Nest.list("jars", List.of(1), List.of(1), lid)));
      gives(
          pantry,
          query,
          "{}",
          "[{'label':'top','jars':[{'id':10,'cover':{'lid':'tin'}},{'id':11,'cover':null}]},"
              + "{'label':'low','jars':[]}]");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aParentAppearsOnceEvenIfItsRowsLieApart(Dialect dialect) throws Exception {
    try (Pantry pantry = new Pantry(dialect)) {
      Query.Builder query =
          select("SELECT id % 2 AS odd, id FROM jar ORDER BY id")
              .columns(Column.of("odd", Type.INTEGER), Column.of("id", Type.INTEGER))
              .nest(Nest.root(List.of(0), List.of(0), Nest.list("jars", List.of(1), List.of(1))));
      gives(
          pantry,
          query,
          "{}",
          "[{'odd':0,'jars':[{'id':10},{'id':12}]},{'odd':1,'jars':[{'id':11}]}]");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aWriteHasNoDataAndTellsItsCountAndSql(Dialect dialect) throws Exception {
    try (Pantry pantry = new Pantry(dialect)) {
      JsonApi api = Pantry.api(query(Effect.WRITE, Sql.text("UPDATE jar SET lid = 'cork'")));
      JsonResult<ArrayNode> result = api.run(pantry.db(), "q", JACKSON.createObjectNode());
      assertThat(result.data().toString()).isEqualTo("[]");
      assertThat(result.rowsAffected()).isEqualTo(3);
      assertThat(result.sqlStatements()).containsExactly("UPDATE jar SET lid = 'cork'");
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      assertThat(api.text().write(pantry.db(), "q", "{}", out)).isEqualTo(3);
      assertThat(out.toString(UTF_8)).isEqualTo("[]");
    }
  }
}
