package dev.querybundle.processor.apt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** javac on files in Maven's layout, with no build tool and no option. */
class PlainJavacTest {
  private static final String BUNDLE = "{\"a\": {\"query\": \"DELETE FROM t\"}}";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"src/main/resources/q.json", "src/main/java/p/q.json"})
  void aBundleIsFoundAndThereIsNoWarningOfStaleness(String file) throws IOException {
    write("pom.xml", "<project/>");
    write(file, BUNDLE);

    assertThat(compile("@QueryBundle(\"q.json\")")).isEmpty();
    assertThat(folder.resolve("target/classes/p/A.class")).exists();
  }

  @Test
  void aCopyInTheOutputOfAMavenProjectIsNotUsed() throws IOException {
    write("pom.xml", "not even XML");
    write("target/classes/q.json", BUNDLE);

    assertThat(compile("// @QueryBundle\n/* @QueryBundle */\n  @QueryBundle(\"q.json\")"))
        .singleElement()
        .asString()
        .contains("/src/main/java/p/package-info.java:3:3: [QB001]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "(5)", "(MISSING)", "(value = \"q.json\", dialect = Missing.SQLITE)"})
  void anAnnotationThatDoesNotCompileIsNotCalledOurBug(String elements) throws IOException {
    write("src/main/resources/q.json", BUNDLE);

    assertThat(compile("@QueryBundle" + elements))
        .isNotEmpty()
        .noneMatch(message -> message.contains("[QB009]"));
  }

  @Test
  void aBundleMayNameAClassThatAnotherProcessorGenerates() throws IOException {
    write(
        "src/main/resources/q.json",
        "{\"a\": {\"query\": \"SELECT 1 AS n\", \"returns\": {\"n\": \"integer\"}, \"row\": \"made.Late\"}}");

    assertThat(compile("@QueryBundle(\"q.json\")")).isEmpty();
    assertThat(folder.resolve("target/classes/p/A.java")).content().contains("List<Late>");
  }

  @Test
  void aClassThatNoRoundBringsIsReportedOnce() throws IOException {
    write(
        "src/main/resources/q.json",
        "{\"a\": {\"query\": \"SELECT 1 AS n\", \"returns\": [\"n\"], \"row\": \"made.Never\"}}");

    assertThat(compile("@QueryBundle(\"q.json\")"))
        .singleElement()
        .asString()
        .contains("[QB113]", "made.Never");
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private List<String> compile(String annotation) throws IOException {
    Path source =
        write(
            "src/main/java/p/package-info.java",
            annotation + "\npackage p;\nimport dev.querybundle.QueryBundle;");
    Path classes = Files.createDirectories(folder.resolve("target/classes"));
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
      JavaCompiler.CompilationTask task =
          javac.getTask(
              null,
              files,
              messages,
              List.of("-d", classes.toString()),
              null,
              files.getJavaFileObjects(source));
      task.setProcessors(List.of(new RecordMaker(), new QueryBundleProcessor()));
      task.call();
    }
    return messages.getDiagnostics().stream()
        .map(message -> message.getMessage(Locale.ROOT))
        .toList();
  }

  @SupportedAnnotationTypes("*")
  private static final class RecordMaker extends AbstractProcessor {
    private boolean made;

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
      if (!made) {
        made = true;
        try (Writer out = processingEnv.getFiler().createSourceFile("made.Late").openWriter()) {
          out.write("package made; public record Late(long n) {}");
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return false;
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
      return SourceVersion.latestSupported();
    }
  }
}
