package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What would be published. */
class JarsTest {
  private static final String PLUGIN = "integrations/maven-plugin";
  private static final List<String> MODULES = List.of("runtime", "processor", PLUGIN);

  @TempDir Path temporary;

  @ParameterizedTest
  @CsvSource({"runtime,dev.querybundle", "processor,dev.querybundle.processor"})
  void aJarHasItsModuleNameAndTheLicence(String module, String name) throws IOException {
    Path jar = Machine.installed(module);

    assertThat(ModuleFinder.of(jar).find(name)).isPresent();
    assertThat(entries(jar)).contains("META-INF/LICENSE");
  }

  @Test
  void twoReleaseBuildsGiveTheSameBytesWithSourcesAndJavadoc() throws Exception {
    Workspace first = checkout("first");
    Workspace second = checkout("second");
    for (Workspace copy : List.of(first, second)) {
      copy.maven("-Prelease,integrations", "-pl", PLUGIN, "-am", "-Dmaven.test.skip", "package")
          .succeeded();
    }

    for (String module : MODULES) {
      for (String kind : List.of("", "-sources", "-javadoc")) {
        assertThat(second.file(jar(module, kind)))
            .hasSameBinaryContentAs(first.file(jar(module, kind)));
      }
      assertThat(entries(first.file(jar(module, "")))).contains("META-INF/LICENSE");
      assertThat(first.file(module + "/target/.flattened-pom.xml"))
          .content()
          .contains("<name>QueryBundle ", "<description>", "<name>Apache-2.0</name>")
          .doesNotContain("<parent>", "<scope>test</scope>", "<profile>");
    }
    String commandLine = "processor/target/querybundle-cli.jar";
    assertThat(second.file(commandLine)).hasSameBinaryContentAs(first.file(commandLine));
    assertThat(entries(first.file(jar("runtime", "-sources"))))
        .contains("dev/querybundle/Db.java", "META-INF/LICENSE");
    assertThat(entries(first.file(jar("runtime", "-javadoc"))))
        .contains("dev/querybundle/Db.html", "dev/querybundle/spi/Query.html")
        .noneMatch(entry -> entry.contains("/internal/"));
  }

  @Test
  void aMethodRemovedFromThePublicApiFailsTheBuild() throws Exception {
    Workspace copy = checkout("api");
    String like = "runtime/src/main/java/dev/querybundle/Like.java";
    String method = "class Like { public static void doomed() {}";
    copy.edit(like, "class Like {", method);
    copy.maven("-pl", "runtime", "-Papi-baseline", "compile").succeeded();
    copy.edit(like, method, "class Like {");

    assertThat(copy.maven("-pl", "runtime", "-Dmaven.test.skip", "package", "japicmp:cmp").failed())
        .contains("modified class: dev.querybundle.Like");
    assertThat(copy.file("runtime/target/japicmp/default-cli.diff"))
        .content()
        .containsPattern("REMOVED METHOD: .* doomed");
  }

  /** The libraries' sources, without the examples. */
  private Workspace checkout(String name) throws IOException {
    Workspace copy = Workspace.empty(temporary.resolve(name));
    for (String part :
        List.of("pom.xml", "LICENSE", ".mvn", "runtime", "processor", "integrations")) {
      copy.copy(Machine.CHECKOUT.resolve(part), part);
    }
    copy.edit("pom.xml", "<module>examples</module>", "");
    return copy;
  }

  private static String jar(String module, String kind) {
    return module
        + "/target/querybundle-"
        + Path.of(module).getFileName()
        + "-"
        + Machine.VERSION
        + kind
        + ".jar";
  }

  private static List<String> entries(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }
}
