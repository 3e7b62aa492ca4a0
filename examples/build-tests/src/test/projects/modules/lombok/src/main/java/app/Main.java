package app;

import dev.querybundle.Db;
import lombok.Value;

public final class Main {
  @Value
  static class Note {
    Word.Row row;
  }

  public static void main(String[] args) {
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      System.out.println(new Note(Word.one(db)));
    }
  }
}
