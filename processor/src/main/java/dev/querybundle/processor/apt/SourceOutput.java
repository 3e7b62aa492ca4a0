package dev.querybundle.processor.apt;

import dev.querybundle.processor.write.JavaSource;
import dev.querybundle.processor.write.text.JavaText;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.annotation.processing.ProcessingEnvironment;
import javax.tools.JavaFileObject;

/** Hands generated sources to the compiler, and removes those that serve only this compilation. */
final class SourceOutput {
  private final ProcessingEnvironment environment;
  private final List<Path> temporary = new ArrayList<>();
  private int round;
  private boolean hasWritten;

  SourceOutput(ProcessingEnvironment environment) {
    this.environment = environment;
  }

  void startRound() {
    round++;
    hasWritten = false;
  }

  JavaFileObject write(JavaSource source, String packageName) throws IOException {
    JavaFileObject file =
        environment
            .getFiler()
            .createSourceFile(
                source.className(), environment.getElementUtils().getPackageElement(packageName));
    try (Writer out = file.openWriter()) {
      out.write(source.text());
    }
    hasWritten = true;
    return file;
  }

  /** javac has read every source by the last round; Eclipse's compiler reads them again later. */
  boolean takesTemporarySources() {
    return environment.getElementUtils().getClass().getName().startsWith("com.sun.tools.javac.");
  }

  void writeTemporary(JavaSource source, String packageName) {
    try {
      CompilerFiles.pathOf(write(source, packageName).toUri()).ifPresent(temporary::add);
    } catch (IOException ignored) {
      // It would only have spared the user some errors that follow from the ones reported.
    }
  }

  /** Any new source brings one more round; this one declares nothing. */
  void askForRound(String packageName) {
    if (hasWritten) {
      return;
    }
    writeTemporary(
        new JavaSource(
            packageName + ".QueryBundleRound" + round,
            JavaText.ascii("package " + packageName + ";\n")),
        packageName);
  }

  /** A source that was left would be compiled by a later build. */
  void removeTemporary() throws IOException {
    for (Path file : temporary) {
      Files.deleteIfExists(file);
    }
  }
}
