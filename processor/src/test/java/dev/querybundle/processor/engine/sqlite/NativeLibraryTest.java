package dev.querybundle.processor.engine.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteJDBCLoader;

/** Runs javac in a process of its own, since the library is loaded only once in each. */
class NativeLibraryTest {
  @TempDir Path folder;

  @Test
  void anOldCopyThatCannotBeDeletedIsPassedOverInSilence() throws Exception {
    Files.createDirectories(
        folder.resolve("tmp/sqlite-" + SQLiteJDBCLoader.getVersion() + "-old/busy"));

    assertThat(javac()).isEmpty();
    assertThat(folder.resolve("p/Q.java")).exists();
  }

  @Test
  void aTemporaryFolderThatCannotBeUsedIsNamedWithTheRemedy() throws Exception {
    assertThat(javac())
        .contains("[QB005]", folder.resolve("tmp").toString(), "-Dorg.sqlite.tmpdir")
        .doesNotContain("\tat ");
  }

  private String javac() throws Exception {
    Files.writeString(folder.resolve("q.json"), "{\"q\": {\"query\": \"DELETE FROM t\"}}");
    Files.writeString(
        folder.resolve("package-info.java"), "@dev.querybundle.QueryBundle(\"q.json\") package p;");
    String path = System.getProperty("java.class.path");
    Process javac =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                "-J-Dorg.sqlite.tmpdir=" + folder.resolve("tmp"),
                "-cp",
                path,
                "-processorpath",
                path,
                "-proc:only",
                "-Aquerybundle.root=" + folder,
                "-d",
                ".",
                "package-info.java")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(javac.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    javac.waitFor();
    return output;
  }
}
