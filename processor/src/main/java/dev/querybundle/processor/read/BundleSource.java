package dev.querybundle.processor.read;

import com.fasterxml.jackson.databind.JsonNode;
import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** All that a bundle's files define. */
public record BundleSource(Located firstFile, Settings settings, List<Entry> queries) {
  /**
   * A query.
   *
   * @param report the report on it, which may already hold errors
   */
  public record Entry(Definition definition, Report report) {}

  /** Reads the files as one bundle: settings in any of them hold for all. */
  public static BundleSource read(List<Located> files, List<Dialect> dialects, Report report) {
    return read(files, dialects, report, report);
  }

  /** The same, with the queries' problems kept apart from those of the files and settings. */
  public static BundleSource read(
      List<Located> files, List<Dialect> dialects, Report report, Report ofQueries) {
    Map<Located, Json.Members> documents = new LinkedHashMap<>();
    Map<Located, Report> problems = new LinkedHashMap<>();
    for (Located file : files) {
      Report own = new Report();
      problems.put(file, own);
      file.read(own)
          .flatMap(
              source ->
                  file.isSql()
                      ? Optional.of(SqlFileReader.read(source, dialects, own))
                      : object(source, own))
          .ifPresent(json -> documents.put(file, json));
    }
    Set<Path> included = includedBy(documents);
    problems
        .keySet()
        .removeIf(file -> file.isSql() && included.contains(file.path()) && files.size() > 1);
    documents.keySet().retainAll(problems.keySet());
    problems.values().forEach(own -> own.problems().forEach(report::add));
    SettingsReader settingsReader = new SettingsReader(dialects, report);
    documents.values().forEach(settingsReader::add);
    // A file that could not be read may be the one that states the edition.
    Report ofEdition = documents.size() < problems.size() ? new Report() : report;
    Settings settings =
        settingsReader.finish(
            settingsReader.edition().orElseGet(() -> editionOf(documents, ofEdition)));

    List<Entry> queries = new ArrayList<>();
    Map<String, Place> defined = new HashMap<>();
    documents.forEach(
        (file, document) -> {
          for (Json.Member member : document.members()) {
            if (!SettingsReader.isSetting(member) && member.claimKey(defined, ofQueries)) {
              Report own = ofQueries.about(member.key().value());
              new DefinitionReader(file, dialects, settings, own)
                  .read(member)
                  .ifPresent(definition -> queries.add(new Entry(definition, own)));
            }
          }
        });
    return new BundleSource(
        problems.keySet().stream().findFirst().orElse(files.get(0)),
        settings,
        List.copyOf(queries));
  }

  /** The files that these bundle files name for their queries' SQL, without reading the queries. */
  public static Stream<Path> includedBy(List<Located> files) {
    Map<Located, Json.Members> documents = new LinkedHashMap<>();
    for (Located file : files.stream().filter(each -> !each.isSql()).toList()) {
      file.read(new Report())
          .flatMap(source -> object(source, new Report()))
          .ifPresent(json -> documents.put(file, json));
    }
    return includedBy(documents).stream().filter(Files::isRegularFile).sorted();
  }

  /** The files that hold one query's SQL, for any dialect. */
  private static Set<Path> includedBy(Map<Located, Json.Members> documents) {
    Set<Path> included = new HashSet<>();
    documents.forEach(
        (file, document) -> {
          for (JsonNode definition : document.plain()) {
            JsonNode named = definition.path("file");
            for (Dialect dialect : Dialect.values()) {
              String path = (named.isObject() ? named.path(dialect.key()) : named).asText();
              file.sibling(Located.forDialect(path, dialect))
                  .ifPresent(found -> included.add(found.path()));
            }
          }
        });
    return included;
  }

  private static Edition editionOf(Map<Located, Json.Members> documents, Report report) {
    List<Located> sql = documents.keySet().stream().filter(Located::isSql).toList();
    if (!sql.isEmpty() && sql.size() < documents.size()) {
      report.add(
          Message.SET_UP,
          Place.whole(sql.get(0).name()),
          "a bundle of JSON and SQL files must state its edition; add \"$edition\": 1 to keep the JSON queries' classes as they are, or \"$edition\": 2");
    }
    return sql.size() == documents.size() ? Edition.LATEST : Edition.FIRST;
  }

  private static Optional<Json.Members> object(SourceFile file, Report report) {
    Optional<Json> json = JsonReader.read(file, report);
    if (json.isPresent() && !(json.get() instanceof Json.Members)) {
      report.add(
          Message.WRONG_SHAPE,
          json.get().place(),
          "a bundle",
          "an object of query name to definition");
      return Optional.empty();
    }
    return json.map(Json.Members.class::cast);
  }
}
