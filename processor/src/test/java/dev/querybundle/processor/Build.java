package dev.querybundle.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.Dialect;
import dev.querybundle.QueryException;
import dev.querybundle.TestDatabases;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/** What javac made of a {@link Project}. */
public final class Build {
  private final Compilation compilation;
  private final String prefix;
  private final ClassLoader loader =
      new ClassLoader(Build.class.getClassLoader()) {
        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
          JavaFileObject file =
              compilation
                  .generatedFile(StandardLocation.CLASS_OUTPUT, name.replace('.', '/') + ".class")
                  .orElseThrow(() -> new ClassNotFoundException(name));
          try (InputStream in = file.openInputStream()) {
            byte[] bytes = in.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  public Build(Compilation compilation) {
    this.compilation = compilation;
    this.prefix = "";
  }

  /** Gives the paths that messages start with relative to this root. */
  public Build(Compilation compilation, Path root) {
    this.compilation = compilation;
    this.prefix = root + File.separator;
  }

  public List<String> errors() {
    return compilation.errors().stream().map(this::text).toList();
  }

  public List<String> warnings() {
    return compilation.warnings().stream().map(this::text).toList();
  }

  /** Asserts that there is no error, and no warning from javac itself. */
  public Build succeeded() {
    assertThat(compilation.errors()).isEmpty();
    assertThat(warnings()).allMatch(warning -> warning.contains("[QB"));
    return this;
  }

  public String source(String simpleName) throws IOException {
    return succeeded()
        .compilation
        .generatedSourceFile("p." + simpleName)
        .orElseThrow()
        .getCharContent(true)
        .toString();
  }

  /** Loads a class by a name such as {@code GetUser.Row}. */
  public Class<?> type(String name) throws ClassNotFoundException {
    return succeeded().loader.loadClass("p." + name.replace('.', '$'));
  }

  public Bundle bundle() throws ReflectiveOperationException {
    return (Bundle) type("Queries").getField("BUNDLE").get(null);
  }

  /** A record's components, as in {@code long id, String? email}. */
  public String components(String record) throws ClassNotFoundException {
    return Arrays.stream(type(record).getRecordComponents())
        .map(Build::describe)
        .collect(Collectors.joining(", "));
  }

  /** Runs the project's {@link Project#code}, and gives its value as text. */
  public String run(Db db) throws ReflectiveOperationException {
    try {
      return String.valueOf(type("Use").getMethod("run", Db.class).invoke(null, db));
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof QueryException failure) {
        throw failure;
      }
      throw e;
    }
  }

  /** Runs the project's code on an empty database. */
  public String run(Dialect dialect) throws ReflectiveOperationException, SQLException {
    try (Db db = emptyDatabase(dialect)) {
      return run(db);
    }
  }

  static Db emptyDatabase(Dialect dialect) throws SQLException {
    return Db.open(
        dialect == Dialect.SQLITE
            ? "jdbc:sqlite::memory:"
            : TestDatabases.postgres().newDatabase());
  }

  private String text(Diagnostic<?> diagnostic) {
    String message = diagnostic.getMessage(Locale.ROOT);
    return message.startsWith(prefix) ? message.substring(prefix.length()) : message;
  }

  private static String describe(RecordComponent component) {
    String type = component.getGenericType().getTypeName().replaceAll("[\\w.$]*[.$]", "");
    return type
        + (component.getAnnotatedType().isAnnotationPresent(Nullable.class) ? "? " : " ")
        + component.getName();
  }
}
