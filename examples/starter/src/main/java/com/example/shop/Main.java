package com.example.shop;

import dev.querybundle.Db;

public final class Main {
  private Main() {}

  public static void main(String[] args) {
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      Schema.migrate(db);
      long id = AddUser.one(db, "Ada", "ada@example.com");
      GetUser.Row user = GetUser.one(db, id);
      System.out.println(user);
    }
  }
}
