package dev.querybundle.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlatformsTest {
  @ParameterizedTest
  @CsvSource({
    "Linux, amd64, false, linux-amd64, postgres-linux-x86_64.txz",
    "Linux, amd64, true, linux-amd64-alpine, postgres-linux-x86_64-alpine_linux.txz",
    "Linux, aarch64, false, linux-arm64v8, postgres-linux-arm_64.txz",
    "Mac OS X, x86_64, false, darwin-amd64, postgres-darwin-x86_64.txz",
    "Windows 11, amd64, false, windows-amd64, postgres-windows-x86_64.txz"
  })
  void aPlatformTakesOnlyItsOwnArtifact(
      String os, String architecture, boolean alpine, String platform, String resource) {
    assertThat(PostgresArtifact.forPlatform(os, architecture, alpine))
        .containsExactly(new PostgresArtifact(platform, resource));
  }

  @Test
  void appleSiliconTakesItsOwnThenIntels() {
    assertThat(PostgresArtifact.forPlatform("Mac OS X", "aarch64", false))
        .containsExactly(
            new PostgresArtifact("darwin-arm64v8", "postgres-darwin-arm_64.txz"),
            new PostgresArtifact("darwin-amd64", "postgres-darwin-x86_64.txz"));
  }

  @ParameterizedTest
  @CsvSource({"FreeBSD, amd64", "Linux, riscv64"})
  void anUnknownPlatformTakesNone(String os, String architecture) {
    assertThat(PostgresArtifact.forPlatform(os, architecture, false)).isEmpty();
  }

  @Test
  void theOtherTestsDoNotSeeAnArtifact() {
    assertThat(PostgresArtifact.onClassPath()).isEmpty();
  }
}
