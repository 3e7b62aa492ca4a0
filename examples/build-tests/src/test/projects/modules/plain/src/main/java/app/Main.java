package app;

import app.all.Labels;
import app.beside.Beside;
import app.jars.ListJars;
import app.jars.Schema;
import dev.querybundle.Db;

public final class Main {
  public static void main(String[] args) {
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      Schema.migrate(db);
      System.out.println(ListJars.list(db) + " " + Beside.list(db) + " " + Labels.one(db));
    }
  }
}
