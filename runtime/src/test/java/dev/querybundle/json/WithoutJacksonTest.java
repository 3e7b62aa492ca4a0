package dev.querybundle.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Dialect;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class WithoutJacksonTest {
  private static final String PROGRAM =
      """
      import dev.querybundle.*;
      import dev.querybundle.json.*;
      import dev.querybundle.spi.*;
      import java.util.List;

      public class Program {
        public static String run(java.sql.Connection connection) {
          Parameter v = Parameter.value("q", "v", Type.JSON);
          Statement select = Statement.of(Effect.READ, Sql.text("SELECT ? AS v", v));
          Bundle bundle = QueryIndex.of(List.of(Query.named("q").parameters(v)
              .columns(Column.of("v", Type.JSON)).plan(Plan.of(Dialect.SQLITE, select)).build()));
          Db db = Db.of(connection);
          var out = new java.io.ByteArrayOutputStream();
          JsonTextApi.of(bundle).write(db, "q", "{\\"v\\": 2}", out);
          // Frameworks such as Spring list a bean's methods, which loads their parameters' classes.
          JsonTextApi.class.getDeclaredMethods();
          return JsonApi.of(bundle).text().run(db, "q", "{\\"v\\": [1]}").data()
              + out
              + WebApi.of(bundle).openApi().toJson().substring(0, 18);
        }
      }
      """;

  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  @Test
  void plainTextCompilesAndRunsWithoutJacksonAndWithoutPatternsWithoutRe2(@TempDir Path folder)
      throws Exception {
    Path runtime = home(JsonApi.class);
    String classPath = runtime + File.pathSeparator + home(Nullable.class);
    String source = Files.writeString(folder.resolve("Program.java"), PROGRAM).toString();
    String[] arguments = {"-Xlint:all", "-Werror", "-proc:none", "-cp", classPath, source};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();

    Connection connection = database.create(Dialect.SQLITE).connection();
    URL[] path = {folder.toUri().toURL(), runtime.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, new JdkAndDriver())) {
      Object output =
          loader.loadClass("Program").getMethod("run", Connection.class).invoke(null, connection);
      assertThat(output).isEqualTo("[{\"v\":[1]}][{\"v\":2}]{\"openapi\":\"3.1.0\"");
    }
  }

  private static Path home(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  /** Shares the test's own driver, so that the fixture can watch the connection. */
  private static final class JdkAndDriver extends ClassLoader {
    JdkAndDriver() {
      super(ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      return name.startsWith("org.sqlite.") ? Class.forName(name) : super.findClass(name);
    }
  }
}
