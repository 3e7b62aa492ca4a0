package dev.querybundle.json;

import static dev.querybundle.json.Pantry.query;
import static dev.querybundle.json.Pantry.select;
import static dev.querybundle.json.Pantry.untyped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.spi.Effect;
import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Sql;
import dev.querybundle.spi.Type;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JsonParametersTest {
  private static final Parameter ID = Parameter.value("q", "id", Type.INTEGER);
  private static final Parameter NAME = Parameter.value("q", "name", Type.STRING);

  private Pantry pantry;

  @BeforeEach
  void open() throws Exception {
    pantry = new Pantry(Dialect.SQLITE);
  }

  @AfterEach
  void close() throws Exception {
    pantry.close();
  }

  private static Query.Builder echo(Parameter parameter) {
    return select("SELECT ? AS v", parameter).columns(untyped("v"));
  }

  private static Query.Builder filtered(Parameter optional) {
    return query(
            Effect.SELECT,
            Sql.text("SELECT count(*) AS n FROM jar WHERE true "),
            Sql.fragment(List.of(optional), Sql.text("AND lid IS ?", optional)))
        .parameters(optional)
        .columns(untyped("n"));
  }

  /** The code and the parameter of the error that a call gives. */
  private String failure(Query.Builder query, String params) {
    QueryException error =
        catchThrowableOfType(QueryException.class, () -> pantry.run(query, params));
    return error == null ? "none" : error.code() + " " + error.metadata().get("parameter_name");
  }

  @Test
  void anUnknownQueryWinsOverBadParameters() {
    assertThatThrownBy(() -> Pantry.api(echo(ID)).text().run(pantry.db(), "nope", "{"))
        .hasMessageStartingWith("[2000");
  }

  @Test
  void parametersThatAreNoObjectAreAMismatch() {
    for (String params : List.of("[]", "null", "1", "'id'")) {
      assertThat(failure(echo(ID), params)).isEqualTo("2020 null");
    }
  }

  @Test
  void missingAndNullAreDifferentErrors() {
    assertThat(failure(echo(ID), "{}")).isEqualTo("2010 id");
    assertThat(failure(echo(ID.nullable()), "{}")).isEqualTo("2010 id");
    assertThat(failure(echo(ID), "{'id': null}")).isEqualTo("2020 id");
    assertThat(failure(filtered(NAME.optional()), "{'name': null}")).isEqualTo("2020 name");
    assertThat(failure(echo(ID.orElse(1L)), "{'id': null}")).isEqualTo("2020 id");
  }

  @Test
  void aDefaultStandsInOnlyForWhatIsLeftOut() {
    assertThat(pantry.run(echo(ID.nullable().orElse(7L)), "")).isEqualTo("[{'v':7}]");
    assertThat(pantry.run(echo(ID.nullable().orElse(7L)), "{'id': null}"))
        .isEqualTo("[{'v':null}]");
  }

  @Test
  void optionalAndNullableHasThreeStates() {
    Query.Builder query = filtered(NAME.optional().nullable());
    assertThat(pantry.run(query, "{}")).isEqualTo("[{'n':3}]");
    assertThat(pantry.run(query, "{'name': null}")).isEqualTo("[{'n':2}]");
    assertThat(pantry.run(query, "{'name': 'tin'}")).isEqualTo("[{'n':1}]");
  }

  @Test
  void anUnknownNameIsRefusedOnlyWhereItCouldDropAFilter() {
    assertThat(pantry.run(echo(ID), "{'id': 1, 'extra': 2}")).isEqualTo("[{'v':1}]");
    assertThat(failure(filtered(NAME.optional()), "{'nmae': 'tin'}")).isEqualTo("2020 nmae");
    assertThatThrownBy(() -> pantry.run(filtered(NAME.optional()), "{'a\\nb': 1}"))
        .hasMessageEndingWith("no parameter of that name; expected one of the parameters name");
  }

  @Test
  void anUnknownNameIsShownAsTheParameterAndNeverAsWhatWasGot() {
    QueryException error =
        catchThrowableOfType(
            QueryException.class, () -> pantry.run(filtered(NAME.optional()), "{'nmae': 'tin'}"));
    assertThat(error.getMessage() + ProblemDetails.of(error).toJson())
        .contains("nmae")
        .doesNotContain("tin", error.metadata().get("got"));
  }

  @Test
  void valuesAreCheckedInTheOrderOfTheSqlThenIdentifiersThenLists() {
    Parameter table = Parameter.identifier("q", "table");
    Parameter ids = Parameter.list("q", "ids", Type.ANY);
    Query.Builder query =
        query(
                Effect.SELECT,
                Sql.text("SELECT id FROM "),
                Sql.words(table),
                Sql.text(" WHERE id "),
                Sql.in(ids),
                Sql.text(" AND name = ? AND id = ?", NAME, ID))
            .parameters(ids, table, ID, NAME);
    assertThat(failure(query, "{'id': 'bad'}")).isEqualTo("2010 name");
    assertThat(failure(query, "{'name': 1}")).isEqualTo("2020 name");
    assertThat(failure(query, "{'name': 'a', 'id': 1, 'ids': 1}")).isEqualTo("2010 table");
  }

  @Test
  void aNameThatOnlyAnEnumifReadsTakesAnyScalarAndToleratesUnknownNames() {
    Parameter role = Parameter.value("q", "role", Type.STRING).optional();
    Parameter word = NAME.when("role", "1", "one").when("role", "true", "yes");
    Query.Builder query = echo(word).parameters(word, role);
    assertThat(pantry.run(query, "{'name': 'one', 'role': 1, 'x': 0}")).isEqualTo("[{'v':'one'}]");
    assertThat(pantry.run(query, "{'name': 'yes', 'role': true}")).isEqualTo("[{'v':'yes'}]");
    assertThat(failure(query, "{'name': 'yes', 'role': 1}")).isEqualTo("2020 name");
    assertThat(failure(query, "{'name': 'yes'}")).isEqualTo("2020 name");
    assertThat(failure(query, "{'name': 'yes', 'role': [1]}")).isEqualTo("2020 role");
  }

  @Test
  void anEnumifSeesDefaultsOnBothSides() {
    Parameter id = ID.orElse(1L);
    Parameter word = NAME.orElse("one").when("id", "1", "one").when("id", "2", "two");
    Query.Builder query = select("SELECT ? || ? AS v", word, id).columns(untyped("v"));
    assertThat(pantry.run(query, "{}")).isEqualTo("[{'v':'one1'}]");
    assertThat(failure(query, "{'name': 'two'}")).isEqualTo("2020 name");
    assertThat(failure(query, "{'id': 2}")).isEqualTo("2020 name");
  }
}
