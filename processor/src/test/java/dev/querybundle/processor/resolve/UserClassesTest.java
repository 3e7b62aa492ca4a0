package dev.querybundle.processor.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.model.BundleModel;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UserClassesTest {
  private static final String SCHEMA =
      """
      CREATE TABLE artist (id INTEGER PRIMARY KEY, name TEXT);
      CREATE TABLE album (id INTEGER PRIMARY KEY, artist_id INTEGER NOT NULL REFERENCES artist);
      """;

  @TempDir Path folder;

  @Test
  void anIdFollowsForeignKeysAndTakesNoOther() throws Exception {
    Project project =
        new Project(folder)
            .schema(SCHEMA)
            .bundle(
                "{\"$ids\": true, \"q\": {\"query\": \"SELECT id, artist_id, id + 1 AS next FROM album WHERE artist_id = @by\"}}");

    assertThat(project.build().components("Q.Row"))
        .isEqualTo("AlbumId id, ArtistId artistId, long next");
    assertThat(project.code("return Q.list(db, new AlbumId(1));").build().errors())
        .singleElement()
        .asString()
        .contains("AlbumId", "ArtistId");
  }

  @Test
  void aValueWhoseClassCannotBeSeenIsAnyScalar() throws Exception {
    Files.writeString(
        folder.resolve("q.json"),
        """
        {"q": {"query": "SELECT @n", "args": {"n": {"type": "p.Count", "range": [1, 9], "default": 5}}}}
        """);
    BundleRequest request =
        new BundleRequest(
            "p",
            List.of("q.json"),
            SchemaSettings.of(""),
            List.of(Dialect.SQLITE),
            List.of(folder),
            Place.whole("p"));

    try (PostgresAnalyzers postgres = new PostgresAnalyzers(null, PostgresAnalyzers.Mode.AUTO)) {
      BundleModel model =
          new BundleCompiler(postgres).compile(request, null, new Report()).orElseThrow();

      assertThat(model.queries().get(0).query().parameters().get(0).defaultValue().value())
          .isEqualTo(5L);
    }
  }

  @Test
  void anOwnRecordMayHoldGeneratedTypes() throws Exception {
    Build build =
        new Project(folder)
            .schema(SCHEMA + "INSERT INTO artist VALUES (1, NULL);")
            .bundle(
                "{\"$ids\": {\"artist\": \"Who\"}, \"q\": {\"query\": \"SELECT * FROM artist\", \"row\": \"p.Mine\"}}")
            .java("Mine", "@NullMarked record Mine(@Nullable String name, Who id) {}")
            .code("Schema.migrate(db); return Q.one(db);")
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("Mine[name=null, id=Who[value=1]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          record Mine(float id, String name) {} => Mine.id is float, but its column is long
          @NullMarked record Mine(long id, String name) {} => Mine.name cannot be null
          record Mine(long id, String nmae) {} => no column gives Mine.nmae; did you mean "name"?
          record Mine(long id) {} => Mine has no component for name
          class Mine {} => p.Mine is not a record
          record Mine<T>(long id, T name) {} => no type parameters
          class Other {} => there is no class p.Mine
          """)
  void aRecordThatDoesNotMatchIsRefused(String declaration, String words) {
    Build build =
        new Project(folder)
            .schema(SCHEMA)
            .bundle("{\"q\": {\"query\": \"SELECT * FROM artist\", \"row\": \"p.Mine\"}}")
            .java("Mine", declaration)
            .build();

    assertThat(build.errors()).singleElement().asString().contains("[QB11", words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          record Mine(long value) {} => "labels": [] => is stored as Long, but "artist.name" is String
          record Mine(char value) {} => "labels": [] => would be stored as char
          class Mine {} => "labels": [] => give it a "converter"
          enum Mine { A, B } => "labels": ["a", "c"] => one constant for each label
          class Mine {} class C {} => "converter": "p.C" => have it implement dev.querybundle.Converter<Mine
          class Mine {} abstract class C implements Converter<UUID, String> {} => "converter": "p.C" => does not convert p.Mine
          class Mine {} abstract class C implements Converter<Mine, String> {} => "converter": "p.C" => p.C cannot be made
          """)
  void aTypeThatDoesNotFitItsColumnIsRefused(String declarations, String key, String words) {
    Build build =
        new Project(folder)
            .schema(SCHEMA)
            .bundle("{\"$types\": {\"p.Mine\": {\"columns\": [\"artist.name\"], " + key + "}}}")
            .java("Mine", declarations)
            .build();

    assertThat(build.errors()).singleElement().asString().contains("[QB113]", words);
  }

  @Test
  void aClassMayBeNamedAsATypeWithoutASchema() throws Exception {
    Build build =
        new Project(folder)
            .bundle(
                """
                {"q": {"query": "SELECT @size AS size, @n + 1 AS n", "returns": {"size": "p.Size", "n": "p.Count?"},
                       "args": {"size": {"type": "p.Size"}, "n": {"type": "p.Count", "default": 4}}}}
                """)
            .java("Size", "enum Size { BIG }")
            .java("Count", "record Count(long n) {}")
            .code("return Q.one(db, Q.Params.builder().size(Size.BIG).build());")
            .build();

    assertThat(build.run(Dialect.SQLITE)).isEqualTo("Row[size=BIG, n=Count[n=5]]");
  }
}
