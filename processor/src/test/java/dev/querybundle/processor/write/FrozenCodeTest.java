package dev.querybundle.processor.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import dev.querybundle.Dialect;
import dev.querybundle.processor.Build;
import dev.querybundle.processor.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Code that an earlier compiler generated must go on working with today's runtime. The files under
 * {@code frozen} are never edited; a release that generates something new adds a folder.
 */
class FrozenCodeTest {
  private static final Path FROZEN = Path.of("src/test/resources/frozen/0.1");
  private static final String EXPECTED =
      "[Row[id=ShelfId[value=1], label=top, jars=[Jars[name=fig, price=2.50, packed=2024-02-29], Jars[name=salt, price=1.00, packed=2024-03-01]]],"
          + " Row[id=ShelfId[value=2], label=low, jars=[]]] [salt, fig] [Row[name=fig, lid=tin]] 2020";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void frozenClassesRunOnTodaysRuntime(Dialect dialect) throws Exception {
    List<JavaFileObject> sources = new ArrayList<>();
    try (Stream<Path> files = Files.list(FROZEN)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java.txt")).toList()) {
        sources.add(
            JavaFileObjects.forSourceString(
                "p." + file.getFileName().toString().replace(".java.txt", ""),
                Files.readString(file)));
      }
    }

    assertThat(new Build(Compiler.javac().withOptions("-proc:none").compile(sources)).run(dialect))
        .isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void theirBundleAndCallerStillBuild(Dialect dialect) throws Exception {
    String caller = Files.readString(FROZEN.resolve("Use.java.txt"));
    Build build =
        new Project(folder)
            .schema(Files.readString(FROZEN.resolve("schema.sql")))
            .on(Dialect.values())
            .bundle(Files.readString(FROZEN.resolve("queries.json")))
            .java("Use", caller.substring(caller.indexOf("public final class")))
            .build();

    assertThat(build.run(dialect)).isEqualTo(EXPECTED);
  }
}
