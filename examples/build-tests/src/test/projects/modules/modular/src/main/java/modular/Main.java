package modular;

import dev.querybundle.Db;

public final class Main {
  public static void main(String[] args) {
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      System.out.println(Db.class.getModule().getName() + " " + InModule.one(db, "honey"));
    }
  }
}
