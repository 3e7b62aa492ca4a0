package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyzersTest {
  @Test
  void errorProneAndNullAwayFindTheUsersMistakeAndPassGeneratedCode(@TempDir Path temporary)
      throws Exception {
    Workspace project = Workspace.project("analyzers", temporary);
    project.copy(Machine.CHECKOUT.resolve(".mvn"), ".mvn");
    project.copy(Machine.CHECKOUT.resolve("examples/manual/src/main"), "src/main");
    project.copy(Machine.CHECKOUT.resolve("examples/music-store/src/main"), "src/main");
    project.write(
        "src/main/java/dev/querybundle/examples/shop/Careless.java",
        """
        package dev.querybundle.examples.shop;

        interface Careless {
          static int length(GetUser.Row user) {
            return user.email().length();
          }
        }
        """);

    assertThat(project.maven("compile").clean().lines())
        .filteredOn(line -> line.startsWith("[WARNING]"))
        .singleElement()
        .asString()
        .contains("Careless.java", "[NullAway]", "user.email()");
  }
}
