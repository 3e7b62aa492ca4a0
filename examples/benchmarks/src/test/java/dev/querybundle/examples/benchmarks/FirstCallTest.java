package dev.querybundle.examples.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Db;
import dev.querybundle.examples.benchmarks.queries.TrackByKey;
import dev.querybundle.examples.benchmarks.shop.Track;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class FirstCallTest {
  /** Reads one track's name from the database at a URL. */
  public static final class Application implements UnaryOperator<String> {
    @Override
    public String apply(String url) {
      try (Db db = Db.open(url)) {
        return TrackByKey.one(db, 1).name();
      }
    }
  }

  @Test
  void theFirstCallLoadsOnlyWhatItsQueryNeeds(@TempDir Path folder) throws Exception {
    Database database = Database.sqlite(folder.resolve("shop.db"));
    List<Track> tracks = Tracks.drawn();
    database.create(tracks);
    List<String> loaded = new ArrayList<>();
    try (URLClassLoader fresh =
        new URLClassLoader(classPath(), ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            loaded.add(name);
            return super.findClass(name);
          }
        }) {
      Object application =
          fresh.loadClass(Application.class.getName()).getConstructor().newInstance();
      assertThat(
              UnaryOperator.class
                  .getMethod("apply", Object.class)
                  .invoke(application, database.url()))
          .isEqualTo(tracks.get(0).name());
    }
    assertThat(loaded)
        .filteredOn(name -> name.startsWith(TrackByKey.class.getPackageName()))
        .containsExactlyInAnyOrder(TrackByKey.class.getName(), TrackByKey.Params.class.getName());
    assertThat(loaded)
        .noneMatch(
            name -> name.matches(".*\\.(jackson|re2j|postgresql|postgres|json|migration)\\..*"));
  }

  private static URL[] classPath() throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    return urls.toArray(new URL[0]);
  }
}
