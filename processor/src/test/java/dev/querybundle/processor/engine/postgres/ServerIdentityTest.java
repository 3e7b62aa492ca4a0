package dev.querybundle.processor.engine.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerIdentityTest {
  @TempDir Path root;

  @ParameterizedTest
  @CsvSource({
    "usr/lib/postgresql/15/bin, usr/share/postgresql/15",
    "unpacked/bin, unpacked/share/postgresql",
    "pgsql-17/bin, pgsql-17/share"
  })
  void anUpgradeInPlaceChangesIt(String programs, String data) throws IOException {
    Path bin = Files.createDirectories(root.resolve(programs));
    Path extensions = Files.createDirectories(root.resolve(data).resolve("extension"));
    Files.writeString(bin.resolve("postgres"), "15.1");
    assertThat(ServerIdentity.ofPrograms(bin)).isEmpty();

    Set<String> seen = new HashSet<>();
    for (Path file :
        List.of(
            extensions.resolveSibling("postgres.bki"),
            bin.resolve("postgres"),
            extensions.resolve("vector.control"),
            extensions.resolve("vector--1.sql"))) {
      Files.writeString(file, "15.2");
      assertThat(seen.add(ServerIdentity.ofPrograms(bin).orElseThrow())).as("%s", file).isTrue();
    }
  }
}
