package dev.querybundle.examples.library;

import dev.querybundle.Db;
import dev.querybundle.examples.library.db.Schema;
import io.javalin.Javalin;

/** Serves the library until the process is stopped. */
public final class Main {
  private Main() {}

  /** Reads the system properties {@code host}, {@code port} and {@code url}. */
  public static void main(String[] args) throws InterruptedException {
    String host = System.getProperty("host", LibraryServer.LOOPBACK);
    try (Db db = Db.open(System.getProperty("url", "jdbc:sqlite::memory:"))) {
      Schema.migrate(db);
      Javalin server = LibraryServer.create(db).start(host, Integer.getInteger("port", 8080));
      System.out.println("Open http://" + host + ":" + server.port() + "/");
      server.jettyServer().server().join();
    }
  }
}
