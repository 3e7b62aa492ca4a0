package dev.querybundle.processor.fuzz;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.querybundle.Dialect;
import dev.querybundle.TestDatabases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the fuzzer's seeds and every input that it has found a fault with. */
class FuzzInputsTest {
  private static final Path INPUTS = Path.of("src/test/resources/fuzz");

  static List<Path> inputs() throws IOException {
    try (Stream<Path> files = Files.walk(INPUTS)) {
      return files
          .filter(file -> Files.isRegularFile(file) && !file.getParent().equals(INPUTS))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void anInputFindsNoFault(Path input) {
    FuzzTarget target =
        FuzzTarget.valueOf(input.getParent().getFileName().toString().toUpperCase(Locale.ROOT));

    if (target == FuzzTarget.POSTGRESQL) {
      TestDatabases.assumeInstalledFor(Dialect.POSTGRESQL);
    }
    assertThatCode(() -> target.accept(Files.readAllBytes(input))).doesNotThrowAnyException();
  }
}
