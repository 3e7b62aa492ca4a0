package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Where the checkout, the installed jars and the tools are. A missing tool skips its tests. */
final class Machine {
  static final Path CHECKOUT = Path.of(System.getProperty("checkout")).normalize();
  static final Path REPOSITORY = Path.of(System.getProperty("repository"));
  static final String VERSION = System.getProperty("querybundle.version");
  static final Path JDK = Path.of(System.getProperty("java.home"));

  private Machine() {}

  static Path maven() {
    return Path.of(System.getProperty("maven.home"), "bin", "mvn");
  }

  static Path gradle() {
    Stream<Path> onPath =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator)).map(Path::of);
    return Stream.concat(folder("GRADLE_HOME").map(home -> home.resolve("bin")).stream(), onPath)
        .map(bin -> bin.resolve("gradle"))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(
            () ->
                skip(
                    "install Gradle 9 (conda-forge: gradle); put it on the PATH or set GRADLE_HOME"));
  }

  static Path jdk25() {
    return folder("JDK25_HOME")
        .orElseGet(() -> skip("install JDK 25 (conda-forge: openjdk=25) and set JDK25_HOME"));
  }

  /** A module's jar as other builds get it, which must be the one that this checkout built. */
  static Path installed(String module) {
    String artifact = "querybundle-" + Path.of(module).getFileName();
    String jar = artifact + "-" + VERSION + ".jar";
    Path installed = REPOSITORY.resolve(Path.of("dev", "querybundle", artifact, VERSION, jar));
    assertThat(installed)
        .as("the installed %s; run these tests with mvn install", jar)
        .hasSameBinaryContentAs(CHECKOUT.resolve(Path.of(module, "target", jar)));
    return installed;
  }

  private static Optional<Path> folder(String variable) {
    return Optional.ofNullable(System.getenv(variable))
        .filter(value -> !value.isBlank())
        .map(Path::of);
  }

  private static Path skip(String hint) {
    System.err.println("Skipping a build test: " + hint);
    return abort(hint);
  }
}
