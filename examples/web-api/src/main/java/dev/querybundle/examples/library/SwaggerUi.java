package dev.querybundle.examples.library;

import io.javalin.config.JavalinConfig;
import io.javalin.http.staticfiles.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** Serves the page at {@code /}, and Swagger UI's own files from its WebJar. */
final class SwaggerUi {
  private SwaggerUi() {}

  static void addTo(JavalinConfig config) {
    config.staticFiles.add("/page", Location.CLASSPATH);
    config.staticFiles.add(
        files -> {
          files.hostedPath = "/swagger-ui";
          files.directory = "/META-INF/resources/webjars/swagger-ui/" + webJarVersion();
        });
  }

  private static String webJarVersion() {
    String path = "/META-INF/maven/org.webjars/swagger-ui/pom.properties";
    try (InputStream in = SwaggerUi.class.getResourceAsStream(path)) {
      Properties properties = new Properties();
      properties.load(in);
      return properties.getProperty("version");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
