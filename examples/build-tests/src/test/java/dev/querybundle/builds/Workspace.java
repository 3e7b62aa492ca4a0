package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A copy of a project outside the checkout, under a path with a space and non-ASCII letters. */
record Workspace(Path folder, Path jdk, Map<String, String> environment) {
  private static final Set<String> OUTPUT = Set.of("target", "build", ".gradle", ".kotlin");
  private static final String QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  static Workspace starter(Path temporary) throws IOException {
    return of(Machine.CHECKOUT.resolve("examples/starter"), temporary);
  }

  static Workspace project(String name, Path temporary) throws IOException {
    return of(
        Machine.CHECKOUT.resolve("examples/build-tests/src/test/projects/" + name), temporary);
  }

  static Workspace of(Path original, Path temporary) throws IOException {
    Workspace workspace = empty(temporary);
    workspace.copy(original, "");
    return workspace;
  }

  static Workspace empty(Path temporary) throws IOException {
    Machine.installed("runtime");
    Machine.installed("processor");
    Machine.installed("integrations/maven-plugin");
    return new Workspace(
        Files.createDirectories(temporary.resolve("my Projéct 蜜")), Machine.JDK, Map.of());
  }

  Workspace on(Path otherJdk) {
    return new Workspace(folder, otherJdk, environment);
  }

  Workspace with(String variable, String value) {
    Map<String, String> more = new HashMap<>(environment);
    more.put(variable, value);
    return new Workspace(folder, jdk, more);
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  /** Copies a file, or a folder without what builds have left in it. */
  void copy(Path from, String to) throws IOException {
    if (!Files.isDirectory(from)) {
      Files.createDirectories(file(to).getParent());
      Files.copy(from, file(to));
      return;
    }
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry : entries.toList()) {
        String name = entry.getFileName().toString();
        if (!OUTPUT.contains(name)) {
          copy(entry, Path.of(to, name).toString());
        }
      }
    }
  }

  void write(String name, String text) throws IOException {
    Files.createDirectories(file(name).getParent());
    Files.writeString(file(name), text);
  }

  void edit(String name, String old, String replacement) throws IOException {
    String text = Files.readString(file(name));
    assertThat(text).contains(old);
    write(name, text.replace(old, replacement));
  }

  /** Edits a file so that only its bytes show it. */
  void editUnseen(String name, String old, String replacement) throws IOException {
    FileTime time = Files.getLastModifiedTime(file(name));
    assertThat(replacement).hasSameSizeAs(old);
    edit(name, old, replacement);
    Files.setLastModifiedTime(file(name), time);
  }

  void delete(String name) throws IOException {
    Files.delete(file(name));
  }

  /** The files with this name, wherever they are, relative to the project. */
  List<String> find(String name) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.endsWith(name))
          .map(file -> folder.relativize(file).toString())
          .toList();
    }
  }

  Outcome maven(String... arguments) throws IOException, InterruptedException {
    return run(
        List.of(
            Machine.maven().toString(), "-B", "-ntp", "-Dmaven.repo.local=" + Machine.REPOSITORY),
        arguments);
  }

  /** Leaves a daemon for {@link #stopGradle}, which the user's own daemons know nothing of. */
  Outcome gradle(String... arguments) throws IOException, InterruptedException {
    return run(
        List.of(
            Machine.gradle().toString(),
            "--console=plain",
            "--no-watch-fs",
            "-Dmaven.repo.local=" + Machine.REPOSITORY,
            "-Dorg.gradle.daemon.registry.base=" + daemons(),
            "-Dorg.gradle.daemon.idletimeout=120000",
            "-Dorg.gradle.jvmargs=-Xmx768m " + QUICK_JVM),
        arguments);
  }

  void stopGradle() throws IOException, InterruptedException {
    if (Files.exists(daemons())) {
      gradle("--stop").succeeded();
    }
  }

  /** Runs one of the JDK's programs. */
  Outcome jdk(String program, String... arguments) throws IOException, InterruptedException {
    return run(List.of(jdk.resolve("bin").resolve(program).toString()), arguments);
  }

  /**
   * Outside the temporary folder, since a daemon still writes here after {@code --stop} has
   * returned, while JUnit is deleting that folder.
   */
  private Path daemons() {
    return Machine.CHECKOUT
        .resolve("examples/build-tests/target/daemons")
        .resolve(folder.getRoot().relativize(folder.getParent()));
  }

  private Outcome run(List<String> program, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(program);
    command.addAll(List.of(arguments));
    Path log = Files.createTempFile(folder.getParent(), "output", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    // The outer Maven exports where its own project is.
    builder.environment().keySet().removeIf(name -> name.startsWith("MAVEN_"));
    builder.environment().put("JAVA_HOME", jdk.toString());
    builder.environment().put("MAVEN_OPTS", QUICK_JVM);
    builder.environment().put("GRADLE_OPTS", QUICK_JVM);
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(15, TimeUnit.MINUTES)).as("%s ends", command).isTrue();
      return new Outcome(process.exitValue(), Files.readString(log));
    } finally {
      process.destroy();
    }
  }
}
