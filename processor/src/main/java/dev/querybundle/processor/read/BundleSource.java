package dev.querybundle.processor.read;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All that a bundle's files define. */
public record BundleSource(Settings settings, List<Entry> queries) {
  /**
   * A query.
   *
   * @param report the report on it, which may already hold errors
   */
  public record Entry(Definition definition, Report report) {}

  /** Reads the files as one bundle: settings in any of them hold for all. */
  public static BundleSource read(List<Located> files, List<Dialect> dialects, Report report) {
    Map<Located, Json.Members> documents = new LinkedHashMap<>();
    for (Located file : files) {
      file.read(report)
          .flatMap(source -> object(source, report))
          .ifPresent(json -> documents.put(file, json));
    }
    SettingsReader settingsReader = new SettingsReader(dialects, report);
    documents.values().forEach(settingsReader::add);
    Settings settings = settingsReader.finish(settingsReader.edition().orElse(Edition.FIRST));

    List<Entry> queries = new ArrayList<>();
    Map<String, Place> defined = new HashMap<>();
    documents.forEach(
        (file, document) -> {
          for (Json.Member member : document.members()) {
            if (!SettingsReader.isSetting(member) && member.claimKey(defined, report)) {
              Report own = report.about(member.key().value());
              new DefinitionReader(file, dialects, settings, own)
                  .read(member)
                  .ifPresent(definition -> queries.add(new Entry(definition, own)));
            }
          }
        });
    return new BundleSource(settings, List.copyOf(queries));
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
