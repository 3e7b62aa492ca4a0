package dev.querybundle.processor;

import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import dev.querybundle.processor.apt.JacksonProcessor;
import dev.querybundle.processor.apt.QueryBundleProcessor;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;

/** A user's project with one annotated package, {@code p}, that javac builds. */
public final class Project {
  private static final String IMPORTS =
      "package p; import dev.querybundle.*; import java.math.*; import java.time.*; import java.util.*;"
          + " import org.jspecify.annotations.*;\n";

  private final Path root;
  private final List<JavaFileObject> sources = new ArrayList<>();
  private final List<String> options = new ArrayList<>(List.of("-Xlint:all,-classfile,-path"));
  private String paths = "\"queries.json\"";
  private String schema = "";
  private String elements = "";
  private List<Dialect> dialects = List.of(Dialect.SQLITE);

  public Project(Path root) {
    this.root = root;
    options.add("-Aquerybundle.root=" + root);
  }

  public Project bundle(String json) {
    return file("queries.json", json);
  }

  public Project paths(String... names) {
    paths = Arrays.stream(names).collect(Collectors.joining("\", \"", "{\"", "\"}"));
    return this;
  }

  public Project schema(String sql) {
    schema = "schema.sql";
    return file(schema, sql);
  }

  public Project schemaPath(String path) {
    schema = path;
    return this;
  }

  public Project option(String option) {
    options.add(option);
    return this;
  }

  /** Compiles against these entries of the tests' class path, and more folders. */
  public Project classPath(Predicate<String> kept, Path... more) {
    Stream<String> own =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator)).filter(kept);
    return option("-classpath")
        .option(
            Stream.concat(own, Stream.of(more).map(Path::toString))
                .collect(Collectors.joining(File.pathSeparator)));
  }

  /** Adds a source file of any package. */
  public Project source(String qualifiedName, String text) {
    sources.add(JavaFileObjects.forSourceString(qualifiedName, text));
    return this;
  }

  /** More of the annotation, as Java. */
  public Project with(String more) {
    elements += ", " + more;
    return this;
  }

  /** Sets the dialects; call it after the schema, which on PostgreSQL needs the tests' server. */
  public Project on(Dialect... declared) {
    dialects = List.of(declared);
    if (dialects.contains(Dialect.POSTGRESQL) && !schema.isEmpty()) {
      options.add("-Aquerybundle.postgres.url=" + TestDatabases.postgres().url("postgres"));
    }
    return this;
  }

  public Project file(String name, String text) {
    return file(name, text.getBytes(StandardCharsets.UTF_8));
  }

  public Project file(String name, byte[] bytes) {
    try {
      Files.createDirectories(root.resolve(name).getParent());
      Files.write(root.resolve(name), bytes);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds a type to the package, with the usual imports. */
  public Project java(String name, String declaration) {
    sources.add(JavaFileObjects.forSourceString("p." + name, IMPORTS + declaration));
    return this;
  }

  /** Adds the body of a method that is given {@code Db db}, for {@link Build#run}. */
  public Project code(String body) {
    return java(
        "Use",
        "public final class Use { public static Object run(Db db) throws Exception { "
            + body
            + " } }");
  }

  public Build build() {
    String declared =
        dialects.stream()
            .map(dialect -> "dev.querybundle.Dialect." + dialect)
            .collect(Collectors.joining(", "));
    List<JavaFileObject> all = new ArrayList<>(sources);
    all.add(
        JavaFileObjects.forSourceString(
            "p.package-info",
            "@dev.querybundle.QueryBundle(value = "
                + paths
                + ", schema = \""
                + schema
                + "\", dialect = {"
                + declared
                + "}"
                + elements
                + ") package p;"));
    return new Build(
        Compiler.javac()
            .withProcessors(new QueryBundleProcessor(), new JacksonProcessor())
            .withOptions(options)
            .compile(all),
        root);
  }
}
