package dev.querybundle.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WithoutJacksonTest {
  private static final String PROGRAM =
      """
      import dev.querybundle.*;
      import dev.querybundle.json.*;
      import dev.querybundle.spi.*;
      import java.util.List;

      public class Program {
        public static void main(String[] args) {
          Parameter v = Parameter.value("q", "v", Type.JSON);
          Statement select = Statement.of(Effect.READ, Sql.text("SELECT ? AS v", v));
          Bundle bundle = QueryIndex.of(List.of(Query.named("q").parameters(v)
              .columns(Column.of("v", Type.JSON)).plan(Plan.of(Dialect.SQLITE, select)).build()));
          try (Db db = Db.open("jdbc:sqlite::memory:")) {
            System.out.println(JsonApi.of(bundle).text().run(db, "q", "{\\"v\\": [1]}").data());
            JsonTextApi.of(bundle).write(db, "q", "{\\"v\\": 2}", System.out);
          }
          System.out.println(WebApi.of(bundle).openApi().toJson().substring(0, 18));
          // Frameworks such as Spring list a bean's methods, which loads their parameters' classes.
          JsonTextApi.class.getDeclaredMethods();
        }
      }
      """;

  @Test
  void plainTextCompilesAndRunsWithoutJacksonAndWithoutPatternsWithoutRe2(@TempDir Path folder)
      throws Exception {
    String classPath =
        String.join(
            File.pathSeparator,
            home(JsonApi.class),
            home(org.sqlite.JDBC.class),
            home(org.jspecify.annotations.Nullable.class));
    String source = Files.writeString(folder.resolve("Program.java"), PROGRAM).toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-Xlint:all",
                    "-Werror",
                    "-proc:none",
                    "-cp",
                    classPath,
                    source))
        .isZero();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process program =
        new ProcessBuilder(java, "-cp", folder + File.pathSeparator + classPath, "Program")
            .redirectError(folder.resolve("errors").toFile())
            .start();
    String output = new String(program.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(program.waitFor()).as(Files.readString(folder.resolve("errors"))).isZero();
    assertThat(output.lines())
        .containsExactly("[{\"v\":[1]}]", "[{\"v\":2}]{\"openapi\":\"3.1.0\"");
  }

  private static String home(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }
}
