package dev.querybundle.examples.store;

import dev.querybundle.Db;
import dev.querybundle.QueryException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Set;

/** Reports on the database at a JDBC URL or, with none, on a new store in memory. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    boolean ownStore = args.length == 0 || args[0].isBlank();
    try (Db db = Db.open(ownStore ? "jdbc:sqlite::memory:" : args[0])) {
      if (ownStore) {
        Schema.migrate(db);
        Orders.place(
            db,
            new CustomerId(1),
            Set.of(new TrackId(1), new TrackId(2), new TrackId(4)),
            LocalDateTime.now(ZoneOffset.UTC));
      }
      SalesReport.lines(db).forEach(System.out::println);
    } catch (QueryException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
  }
}
