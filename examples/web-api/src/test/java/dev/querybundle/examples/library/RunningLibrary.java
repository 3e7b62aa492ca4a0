package dev.querybundle.examples.library;

import dev.querybundle.Db;
import dev.querybundle.examples.library.db.Schema;
import io.javalin.Javalin;
import java.net.URI;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Gives each test the server on a free port, with a fresh database. */
final class RunningLibrary implements BeforeEachCallback, AfterEachCallback {
  private Db db;
  private Javalin server;

  @Override
  public void beforeEach(ExtensionContext context) {
    db = Db.open("jdbc:sqlite::memory:");
    Schema.migrate(db);
    server = LibraryServer.create(db).start(0);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    server.stop();
    db.close();
  }

  Db db() {
    return db;
  }

  Javalin server() {
    return server;
  }

  URI uri(String path) {
    return URI.create("http://" + LibraryServer.LOOPBACK + ":" + server.port() + path);
  }
}
