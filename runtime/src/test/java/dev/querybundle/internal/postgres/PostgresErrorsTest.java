package dev.querybundle.internal.postgres;

import static dev.querybundle.TestQueries.NONE;
import static dev.querybundle.TestQueries.assertFails;
import static dev.querybundle.TestQueries.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.ErrorCode;
import dev.querybundle.ViolationException;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class PostgresErrorsTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    INSERT INTO pet ("vet id") VALUES (9)                 | FOREIGN_KEY_VIOLATION | [vet id]
    INSERT INTO pet ("a, b") VALUES (9)                   | FOREIGN_KEY_VIOLATION | []
    DELETE FROM vet                                       | FOREIGN_KEY_VIOLATION | []
    INSERT INTO vet VALUES (1)                            | UNIQUE_VIOLATION      | [the id]
    INSERT INTO pet (stay) VALUES ('[2,3)')               | EXCLUSION_VIOLATION   | [stay]
    INSERT INTO pet (name) VALUES ('Bartholomew')         | VALUE_OUT_OF_RANGE    | []
    UPDATE pet SET fee = 100                              | VALUE_OUT_OF_RANGE    | []
    SELECT fail('23503', 'Schlüssel (id)=(1) wird verwendet') | FOREIGN_KEY_VIOLATION | []
    """)
  void aViolationHasItsCodeAndTheRightColumnsOrNone(String sql, ErrorCode code, String columns)
      throws Exception {
    Db db =
        database
            .create(
                Dialect.POSTGRESQL,
                "CREATE TABLE vet (\"the id\" int PRIMARY KEY); INSERT INTO vet VALUES (1)",
                "CREATE TABLE pet (\"vet id\" int REFERENCES vet, \"a, b\" int REFERENCES vet, stay int4range, name varchar(3), fee numeric(3,1), EXCLUDE USING gist (stay WITH &&))",
                "INSERT INTO pet VALUES (1, 1, '[1,5)')",
                // The test server has no translations, so this speaks as a translated one would.
                "CREATE FUNCTION fail(state text, detail text) RETURNS int LANGUAGE plpgsql AS $$ BEGIN RAISE 'Löschen verletzt' USING ERRCODE = state, DETAIL = detail; END $$")
            .db();
    assertThat(
            ((ViolationException) assertFails(code, () -> write(sql).execute(db, NONE))).columns())
        .hasToString(columns);
  }
}
