package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.processor.cli.output.Terminal;
import dev.querybundle.processor.project.AnnotatedPackage;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.schema.SchemaScripts;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a command works on: the flags, else what the current folder holds. */
final class Project {

  private static final List<String> USUAL_FOLDERS =
      List.of("migrations", "src/main/resources/db/migration", "src/main/resources/db/migrations");
  private static final Pattern DIESEL_FOLDER =
      Pattern.compile(
          "(?m)^\\[migrations_directory][^\\[]*?^\\s*dir\\s*=\\s*[\"']([^\"'\\n]+)[\"']");

  private final ProjectOptions options;
  private final Terminal terminal;
  private @Nullable List<AnnotatedPackage> annotations;

  Project(ProjectOptions options, Terminal terminal) {
    this.options = options;
    this.terminal = terminal;
  }

  NamedDatabase database() {
    return namedDatabase()
        .orElseThrow(
            () ->
                Failure.usage(
                    "no database is named; give --url, or set DATABASE_URL in the environment or .env"));
  }

  Optional<NamedDatabase> namedDatabase() {
    return Optional.ofNullable(options.url)
        .or(() -> terminal.variable("DATABASE_URL"))
        .map(url -> NamedDatabase.parse(url, terminal));
  }

  /** The disposable PostgreSQL server that the user named, as a JDBC URL. */
  Optional<String> scratchUrl() {
    return Optional.ofNullable(options.scratchUrl)
        .or(() -> terminal.variable("QUERYBUNDLE_POSTGRES_URL"))
        .map(url -> PostgresDatabase.parse(url, terminal).jdbcUrl());
  }

  /** The annotated packages, or the one that --package names. */
  List<AnnotatedPackage> annotations() {
    if (annotations == null) {
      List<AnnotatedPackage> all;
      try {
        all = AnnotatedPackage.under(terminal.folder());
      } catch (IllegalArgumentException notLiteral) {
        throw Failure.usage(String.valueOf(notLiteral.getMessage()));
      }
      annotations =
          all.stream()
              .filter(
                  each ->
                      options.packageName == null || each.packageName().equals(options.packageName))
              .toList();
      if (annotations.isEmpty() && options.packageName != null) {
        throw Failure.usage(
            "no @QueryBundle is on " + options.packageName + "; found: " + namesOf(all));
      }
    }
    return annotations;
  }

  static String namesOf(List<AnnotatedPackage> annotations) {
    return annotations.isEmpty()
        ? "none"
        : annotations.stream().map(AnnotatedPackage::packageName).collect(Collectors.joining(", "));
  }

  List<Path> rootsOf(AnnotatedPackage annotation) {
    return annotation
        .sources()
        .rootsFromScripts(options.root == null ? null : terminal.folder().resolve(options.root));
  }

  /** The dialects that the schema is written for; empty if nothing says. */
  List<Dialect> declaredDialects() {
    if (!options.dialects.isEmpty()) {
      return options.dialects.stream().distinct().toList();
    }
    List<Dialect> declared =
        options.schema != null && options.url != null
            ? List.of()
            : withSchema().stream().flatMap(each -> each.dialects().stream()).distinct().toList();
    return declared.isEmpty()
        ? namedDatabase().map(NamedDatabase::dialect).stream().toList()
        : declared;
  }

  /** The one dialect for a command that needs no database. */
  Dialect dialect() {
    List<Dialect> declared = declaredDialects();
    return declared.size() == 1
        ? declared.get(0)
        : namedDatabase()
            .map(NamedDatabase::dialect)
            .orElseThrow(
                () ->
                    Failure.usage(
                        "say which database this is for: --dialect sqlite or --dialect postgresql"));
  }

  /** The annotations that name a schema; a test's only if no other does. */
  private List<AnnotatedPackage> withSchema() {
    List<AnnotatedPackage> all =
        annotations().stream().filter(each -> !each.schema().isEmpty()).toList();
    List<AnnotatedPackage> main = all.stream().filter(each -> !each.sources().isTest()).toList();
    return main.isEmpty() ? all : main;
  }

  /** The schema's path as a flag or variable gives it. */
  Optional<String> namedSchema() {
    return Optional.ofNullable(options.schema).or(() -> terminal.variable("MIGRATION_DIRECTORY"));
  }

  /** Where a dialect's schema is, or would be once it is set up. */
  List<Path> schemaPaths(Dialect dialect) {
    return schemaPaths(source(dialect), dialect);
  }

  /**
   * A schema's settings, and the folders that their paths start from.
   *
   * @param usual the one in which a missing schema would be made
   */
  private record Source(SchemaSettings settings, List<Path> roots, Path usual) {}

  private Source source(Dialect dialect) {
    List<Source> declared =
        namedSchema().isPresent() ? List.of() : withSchema().stream().map(this::source).toList();
    if (declared.stream().map(each -> schemaPaths(each, dialect)).distinct().count() > 1) {
      throw Failure.usage(
          "there are several schemas; choose one with --package: " + namesOf(withSchema()));
    }
    return declared.isEmpty()
        ? new Source(
            SchemaSettings.of(namedSchema().orElseGet(() -> usualFolder().toString())),
            List.of(terminal.folder()),
            terminal.folder())
        : declared.get(0);
  }

  private Source source(AnnotatedPackage annotation) {
    List<Path> roots = rootsOf(annotation);
    Path usual = annotation.sources().resources();
    return new Source(annotation.schema(), roots, roots.contains(usual) ? usual : roots.get(0));
  }

  private static List<Path> schemaPaths(Source source, Dialect dialect) {
    return source.settings().locations(dialect, source.roots()).stream()
        .map(
            path ->
                Located.rootOf(path, source.roots())
                    .orElse(source.usual())
                    .resolve(path)
                    .normalize())
        .toList();
  }

  SchemaScripts schema(Dialect dialect) {
    Source source = source(dialect);
    List<Path> paths = schemaPaths(source, dialect);
    for (Path path : paths) {
      if (!Files.exists(path)) {
        throw Failure.usage(
            isScript(path)
                ? "no such file: " + terminal.show(path)
                : "there are no migrations in "
                    + terminal.show(path)
                    + "; create the folder with setup, or name another with --schema");
      }
    }
    return read(
        paths, options.addedTo(source.settings(), terminal.folder()), source.roots(), dialect);
  }

  /** Reads another schema, with this one's placeholders. */
  SchemaScripts read(Path path, Dialect dialect) {
    List<String> placeholders =
        options.addedTo(source(dialect).settings(), terminal.folder()).placeholders();
    return read(
        List.of(path),
        new SchemaSettings(path.toString(), placeholders, List.of(), List.of()),
        List.of(terminal.folder()),
        dialect);
  }

  SchemaScripts read(List<Path> paths, SchemaSettings settings, List<Path> roots, Dialect dialect) {
    List<Located> locations =
        paths.stream().map(path -> new Located(path, terminal.show(path))).toList();
    return terminal.resultOf(
        report ->
            SchemaScripts.read(
                locations, settings, roots, dialect, Place.whole("the command line"), report));
  }

  private Path usualFolder() {
    Path here = terminal.folder();
    if (Files.isRegularFile(here.resolve("diesel.toml"))) {
      Matcher named = DIESEL_FOLDER.matcher(terminal.read("diesel.toml"));
      if (named.find()) {
        return here.resolve(named.group(1));
      }
    }
    boolean javaProject = Files.isDirectory(here.resolve("src/main"));
    return USUAL_FOLDERS.stream()
        .map(here::resolve)
        .filter(Files::isDirectory)
        .findFirst()
        .orElse(here.resolve(USUAL_FOLDERS.get(javaProject ? 2 : 0)));
  }

  /** Whether a schema's path is, or is meant to be, one script rather than a folder. */
  static boolean isScript(Path schema) {
    return Files.isRegularFile(schema)
        || (!Files.exists(schema) && schema.toString().matches("(?is).*\\.(sql|xml|ya?ml|json)"));
  }

  /** Refuses to run one dialect's scripts on another's database. */
  void requireDialectOf(NamedDatabase database) {
    List<Dialect> declared =
        options.schema != null && options.dialects.isEmpty() ? List.of() : declaredDialects();
    if (!declared.isEmpty() && !declared.contains(database.dialect())) {
      throw Failure.usage(
          "%s is a %s database, but the schema is written for %s; check the URL"
              .formatted(database, database.dialect().key(), declared.get(0).key()));
    }
  }
}
