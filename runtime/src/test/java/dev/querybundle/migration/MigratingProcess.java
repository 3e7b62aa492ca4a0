package dev.querybundle.migration;

import static dev.querybundle.migration.Scripts.v;

import dev.querybundle.Db;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;

/** A process that migrates, for tests that race and kill real ones. */
final class MigratingProcess {
  private MigratingProcess() {}

  /** Each statement that ran twice would add a row or fail. */
  static Migrator migrator(String url) {
    boolean sqlite = url.startsWith("jdbc:sqlite:");
    return Scripts.migrator(
            v(
                1,
                (sqlite ? "PRAGMA journal_mode = WAL;" : "")
                    + "CREATE TABLE log (n integer); INSERT INTO log VALUES (1)"),
            v(2, "INSERT INTO log VALUES (2);\n-- querybundle:step three\n"),
            v(
                3,
                "INSERT INTO log VALUES (4);"
                    + (sqlite ? "VACUUM;" : "CREATE INDEX CONCURRENTLY by_n ON log (n);")
                    + "INSERT INTO log VALUES (5)"))
        .step("three", db -> Live.run(db, "INSERT INTO log VALUES (3)"));
  }

  /** Takes a URL, and the number of the progress report at which to wait; at 0 it waits first. */
  public static void main(String[] arguments) {
    int pauseAt = Integer.parseInt(arguments[1]);
    AtomicInteger reports = new AtomicInteger();
    Migrator migrator =
        migrator(arguments[0])
            .onProgress(
                progress -> {
                  if (reports.incrementAndGet() == pauseAt) {
                    pause();
                  }
                });
    if (pauseAt == 0) {
      pause();
    }
    try (Db db = Db.open(arguments[0])) {
      migrator.migrate(db).forEach(applied -> System.out.println(applied.script()));
    }
  }

  private static void pause() {
    System.out.println("paused");
    try {
      if (System.in.read() < 0) {
        throw new IOException("the test has gone");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
