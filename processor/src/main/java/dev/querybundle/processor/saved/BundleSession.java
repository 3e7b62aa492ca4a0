package dev.querybundle.processor.saved;

import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.processor.analysis.Analyzer;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.engine.postgres.PostgresServer;
import dev.querybundle.processor.infer.LiveAnalyzer;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers.Mode;
import dev.querybundle.processor.schema.SchemaPart;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks one bundle on PostgreSQL, through a live server or its saved analysis. */
public final class BundleSession {
  /** Ends the key of a schema that gives warnings. It is loaded every time, so that they show. */
  private static final String WARNED = " warned";

  private final @Nullable PostgresServer server;
  private final boolean named;
  private final Mode mode;
  private final AnalysisFile file;
  private final Report report;
  private final @Nullable CacheFile cache;
  private final Consumer<Runnable> atClose;
  private final Map<String, SavedAnswers> recorded = new TreeMap<>();

  /** The recorded answers again, by their key in the cache. */
  private final Map<String, SavedAnswers> toCache = new TreeMap<>();

  private @Nullable Map<String, SavedAnswers> cached;
  private boolean readSaved;
  private boolean warned;

  BundleSession(
      @Nullable PostgresServer server,
      boolean named,
      Mode mode,
      AnalysisFile file,
      @Nullable CacheFile cache,
      Consumer<Runnable> atClose,
      Report report) {
    this.cache = cache;
    this.atClose = atClose;
    this.server = server;
    this.named = named;
    this.mode = mode;
    this.file = file;
    this.report = report;
  }

  /**
   * An analyzer for the schema that these scripts make, which the caller closes; empty if an error
   * was reported.
   *
   * @param point empty for the whole schema, or a data step's name for the schema up to it
   */
  public Optional<Analyzer> analyzer(String point, List<? extends SchemaPart> scripts) {
    Optional<String> key =
        cache == null || server == null ? Optional.empty() : CacheKey.of(server, scripts);
    Optional<Analyzer> analyzer =
        key.isPresent() ? throughCache(key.get(), point, scripts) : open(point, scripts);
    if (analyzer.isEmpty() || analyzer.get() instanceof SavedAnalyzer) {
      return analyzer;
    }
    SavedAnswers answers =
        recorded.computeIfAbsent(
            point,
            unused -> SavedAnswers.start(Fingerprint.of(scripts), analyzer.get().relations()));
    key.ifPresent(found -> toCache.put(warned ? found + WARNED : found, answers));
    return Optional.of(new RecordingAnalyzer(analyzer.get(), answers));
  }

  private Optional<Analyzer> throughCache(
      String key, String point, List<? extends SchemaPart> scripts) {
    if (cached == null) {
      cached = Objects.requireNonNull(cache).read();
    }
    SavedAnswers answers = cached.getOrDefault(key, cached.get(key + WARNED));
    if (answers == null) {
      return open(point, scripts);
    }
    CachedAnalyzer analyzer = new CachedAnalyzer(answers, () -> open(point, scripts));
    return cached.containsKey(key) || analyzer.open().isPresent()
        ? Optional.of(analyzer)
        : Optional.empty();
  }

  private Optional<Analyzer> open(String point, List<? extends SchemaPart> scripts) {
    boolean mayRead = mode == Mode.READ || (mode == Mode.AUTO && !named && file.exists());
    if (server != null) {
      Report loading = new Report();
      Optional<Checker> engine = server.open(scripts, loading);
      boolean wouldNotStart =
          loading.problems().stream().anyMatch(problem -> problem.message() == Message.NO_POSTGRES);
      if (!wouldNotStart || !mayRead) {
        loading.problems().forEach(report::add);
        warned |= !loading.problems().isEmpty();
        return engine.map(opened -> new LiveAnalyzer(opened, List.of()));
      }
    }
    if (mayRead) {
      readSaved = true;
      return saved(point, scripts);
    }
    if (mode == Mode.WRITE) {
      String cause = "it is not installed, and the analysis cannot be written without it";
      report.add(Message.NO_POSTGRES, file.place(), cause, howToGetAServer());
    } else {
      report.add(
          Message.NO_POSTGRES,
          file.place(),
          "it is not installed, and no analysis is saved",
          howToGetAServer()
              + "; or commit the file that -Aquerybundle.analysis=write saves where there is one");
    }
    return Optional.empty();
  }

  /** Saves the answers, or warns that the saved ones would not do. Only for a sound bundle. */
  public void finish() {
    // The saved analysis may be another server's.
    if (cache != null && !toCache.isEmpty() && !readSaved) {
      Map<String, SavedAnswers> whole = new TreeMap<>(toCache);
      whole.replaceAll((key, answers) -> answers.inFullDetail());
      atClose.accept(() -> cache.write(whole));
    }
    if (mode == Mode.WRITE) {
      file.write(recorded, report);
    } else if (!recorded.isEmpty() && file.exists()) {
      Map<String, SavedAnswers> saved = file.read(new Report()).orElse(Map.of());
      if (!recorded.entrySet().stream()
          .allMatch(entry -> entry.getValue().isCoveredBy(saved.get(entry.getKey())))) {
        report.add(Message.OUTDATED_ANALYSIS, file.place());
      }
    }
  }

  private static String howToGetAServer() {
    return PostgresPrograms.howToGet("the annotation processor path")
        + "; or name a disposable server with -Aquerybundle.postgres.url";
  }

  private Optional<Analyzer> saved(String point, List<? extends SchemaPart> scripts) {
    if (!file.exists()) {
      report.add(Message.STALE_ANALYSIS, file.place(), "does not exist");
      return Optional.empty();
    }
    return file.read(report).flatMap(all -> replay(all.get(point), point, scripts));
  }

  private Optional<Analyzer> replay(
      @Nullable SavedAnswers answers, String point, List<? extends SchemaPart> scripts) {
    if (answers != null && answers.schema().equals(Fingerprint.of(scripts))) {
      return Optional.of(new SavedAnalyzer(answers));
    }
    String schema = point.isEmpty() ? "the schema" : "the schema up to " + point;
    String problem = answers == null ? "lacks " + schema : "was made before " + schema + " changed";
    report.add(Message.STALE_ANALYSIS, file.place(), problem);
    return Optional.empty();
  }
}
