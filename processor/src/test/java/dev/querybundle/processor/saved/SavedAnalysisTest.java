package dev.querybundle.processor.saved;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.TestDatabases;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers.Mode;
import dev.querybundle.processor.schema.SchemaScript;
import dev.querybundle.spi.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class SavedAnalysisTest {
  private static final String SCHEMA =
      """
      CREATE TYPE mood AS ENUM ('sad', 'glad');
      CREATE TABLE shelf (id serial PRIMARY KEY, label text NOT NULL);
      CREATE TABLE jar (shelf_id int REFERENCES shelf, price numeric(6, 2), moods mood[]);
      CREATE VIEW labels AS SELECT label FROM shelf;
      """;
  private static final String GRIDS =
      "CREATE TABLE grid (id int PRIMARY KEY, line int[], cells int[][]);";
  private static final Probe.Input ID = new Probe.Input("id", Kind.INTEGER, false, false);
  private static final List<Probe> PROBES =
      List.of(
          new Probe("jars", List.of("SELECT * FROM jar WHERE shelf_id = $1"), List.of(ID), null),
          new Probe("add", List.of("INSERT INTO jar (shelf_id) VALUES ($1)"), List.of(ID), null),
          new Probe("labels", List.of("SELECT label FROM labels ORDER BY 1 ASC"), List.of(), null),
          new Probe("labels", List.of("SELECT label FROM labels ORDER BY 1 DESC"), List.of(), null),
          new Probe("admin", List.of("CREATE ROLE never_sent"), List.of(), null));

  private record Build(List<Relation> relations, List<Analysis> answers, List<String> problems) {}

  private Path file;

  @BeforeEach
  void nameTheFile(@TempDir Path folder) {
    file = folder.resolve("shop.analysis.json");
  }

  @Test
  void theFileIsTheSameFromEveryServerAndOnEveryMachine() throws IOException {
    live(Mode.WRITE, SCHEMA, PROBES);

    assertThat(Files.readString(file)).isEqualTo(versionOne());
  }

  @Test
  void aFileOfVersionOneAnswersAsTheServerDoes() throws IOException {
    Files.writeString(file, versionOne().replace("\n", "\r\n"));

    Build saved = offline(Mode.AUTO, SCHEMA.replace("\n", "\r\n"), PROBES);

    assertThat(saved.problems()).isEmpty();
    assertThat(saved).isEqualTo(live(Mode.AUTO, SCHEMA, PROBES));
  }

  @Test
  void anAnswerServesOnlyAProbeOfItsOwnDetail() {
    List<Probe> probes = Stream.of(Probe.Detail.values()).map(SavedAnalysisTest::grids).toList();
    for (Probe saved : probes) {
      live(Mode.WRITE, GRIDS, List.of(saved));
      assertThat(offline(Mode.READ, GRIDS, probes).answers())
          .map(Analysis::isRefused)
          .isEqualTo(probes.stream().map(probe -> !probe.equals(saved)).toList());
    }
  }

  @Test
  void theFullestDetailIsSavedWhole() {
    List<Probe> probes = List.of(grids(Probe.Detail.FULL));
    Build live = live(Mode.WRITE, GRIDS, probes);

    assertThat(offline(Mode.READ, GRIDS, probes)).isEqualTo(live);
    assertThat(live.relations().get(0).columns())
        .map(Relation.Attribute::dimensions)
        .containsExactly(0, 0, 2);
    assertThat(live.answers().get(0).rows()).isEqualTo(Analysis.RowCount.AT_MOST_ONE);
    assertThat(live.answers().get(0).parameters().get(0).takesNull()).isTrue();
    assertThat(live.answers().get(0).columns())
        .map(Analysis.Output::source)
        .contains(
            new Analysis.Source("g", "grid", "", false, true),
            new Analysis.Source("", "", "coalesce", true, false));
  }

  @Test
  void theLeastDetailSavesNoLaterKey() throws IOException {
    live(Mode.WRITE, GRIDS, List.of(grids(Probe.Detail.BASIC)));

    assertThat(Files.readString(file))
        .contains("cells")
        .doesNotContain("dimensions", "rows", "takesNull", "alias", "unnamed");
  }

  private static Probe grids(Probe.Detail detail) {
    String sql = "SELECT g.*, coalesce($1, id) FROM grid g WHERE id = 1";
    return new Probe("grids", List.of(sql), List.of(ID), null, detail);
  }

  @Test
  void onlyWriteModeWritesAndOnlyWhatChanged() throws IOException {
    live(Mode.AUTO, SCHEMA, PROBES);
    assertThat(file).doesNotExist();

    live(Mode.WRITE, SCHEMA, PROBES);
    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    live(Mode.WRITE, SCHEMA, PROBES);
    assertThat(Files.getLastModifiedTime(file).toMillis()).isZero();

    live(Mode.WRITE, SCHEMA, PROBES.subList(0, 1));
    assertThat(Files.readString(file)).contains("\"jars\"").doesNotContain("\"add\"");
    assertThat(file.getParent().toFile().list()).hasSize(1);
  }

  @Test
  void aChangedOrNewQueryIsNeverGuessedAt() throws IOException {
    Files.writeString(file, versionOne());
    Probe.Input decimal = new Probe.Input("id", Kind.DECIMAL, false, false);
    List<String> sql = PROBES.get(0).statements();
    List<Probe> changed =
        List.of(
            new Probe("jars", List.of("TABLE jar"), List.of(), null),
            new Probe("jars", sql, List.of(decimal), null),
            new Probe("jars", sql, List.of(ID), "price"),
            new Probe("others", sql, List.of(ID), null));

    assertThat(offline(Mode.READ, SCHEMA, changed).answers())
        .hasSize(4)
        .map(answer -> answer.findings().get(0))
        .map(finding -> finding.message().format(finding.arguments()))
        .allMatch(text -> text.contains("this query") && text.contains("analysis=write"));
    assertThat(live(Mode.AUTO, SCHEMA, changed).problems())
        .singleElement()
        .asString()
        .contains("QB306");
  }

  @Test
  void aChangedSchemaFailsOfflineAndWarnsWhereThereIsAServer() throws IOException {
    Files.writeString(file, versionOne());
    String changed = SCHEMA + "ALTER TABLE shelf ALTER label DROP NOT NULL;";

    assertThat(offline(Mode.AUTO, changed, PROBES).problems())
        .singleElement()
        .asString()
        .contains("QB305", "before the schema changed", "analysis=write");
    assertThat(live(Mode.AUTO, changed, PROBES).problems())
        .singleElement()
        .asString()
        .contains("QB306");
    assertThat(live(Mode.AUTO, SCHEMA, PROBES.subList(0, 1)).problems()).isEmpty();
  }

  @Test
  void withNeitherServerNorFileTheErrorNamesAllThreeRemedies() {
    assertThat(offline(Mode.AUTO, SCHEMA, PROBES).problems())
        .singleElement()
        .asString()
        .contains("QB304", "install", "querybundle.postgres.url", "querybundle.analysis=write");
    assertThat(offline(Mode.WRITE, SCHEMA, PROBES).problems())
        .singleElement()
        .asString()
        .contains("QB304");
    assertThat(live(Mode.READ, SCHEMA, PROBES).problems())
        .singleElement()
        .asString()
        .contains("does not exist");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
          "version": 1 ¦ "version": 2 ¦ upgrade QueryBundle
          "version": 1, ¦ <<<<<<< HEAD ¦ not valid JSON at line 2
          "kind": "decimal" ¦ "kind": "money" ¦ "money"
          "nullable": true ¦ "nullable": 1 ¦ "nullable" is missing or damaged
          "arguments" ¦ "other" ¦ an argument of QB308
          """)
  void aNewerOrDamagedFileIsAClearError(String good, String bad, String problem)
      throws IOException {
    Files.writeString(file, versionOne().replace(good, bad));

    assertThat(offline(Mode.READ, SCHEMA, PROBES).problems())
        .singleElement()
        .asString()
        .contains("QB307", problem);
  }

  @Test
  void eachPointOfTheSchemaHasItsOwnAnswers() {
    List<SchemaScript> early = List.of(SchemaScript.of("V1.sql", "CREATE TABLE early ()"));
    List<SchemaScript> whole = List.of(early.get(0), SchemaScript.of("V3.sql", "DROP TABLE early"));
    for (Mode mode : List.of(Mode.WRITE, Mode.READ)) {
      try (PostgresAnalyzers analyzers = new PostgresAnalyzers(url(), mode)) {
        BundleSession session = analyzers.session(file, "shop.analysis.json", null, new Report());
        try (Analyzer atStep = session.analyzer("V2", early).orElseThrow();
            Analyzer atEnd = session.analyzer("", whole).orElseThrow()) {
          assertThat(atStep.relations()).hasSize(1);
          assertThat(atEnd.relations()).isEmpty();
        }
        session.finish();
      }
    }
  }

  private Build live(Mode mode, String schema, List<Probe> probes) {
    return build(new PostgresAnalyzers(url(), mode), schema, probes);
  }

  private Build offline(Mode mode, String schema, List<Probe> probes) {
    return build(new PostgresAnalyzers(null, mode, Optional::empty), schema, probes);
  }

  private Build build(PostgresAnalyzers analyzers, String schema, List<Probe> probes) {
    Report report = new Report();
    List<Relation> relations = new ArrayList<>();
    List<Analysis> answers = new ArrayList<>();
    try (analyzers) {
      BundleSession session = analyzers.session(file, "shop.analysis.json", null, report);
      Optional<Analyzer> opened =
          session.analyzer("", List.of(SchemaScript.of("schema.sql", schema)));
      if (opened.isPresent()) {
        try (Analyzer analyzer = opened.get()) {
          relations.addAll(analyzer.relations());
          probes.forEach(probe -> answers.add(analyzer.analyze(probe)));
        }
        session.finish();
      }
    }
    return new Build(relations, answers, report.problems().stream().map(Problem::render).toList());
  }

  private static String url() {
    return TestDatabases.postgres().url("postgres");
  }

  private static String versionOne() throws IOException {
    try (InputStream in = SavedAnalysisTest.class.getResourceAsStream("version-1.analysis.json")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
