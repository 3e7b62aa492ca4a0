package com.example.shop;

import dev.querybundle.Db;

public final class Main {
  private Main() {}

  public static void main(String[] args) {
    try (Db db = Db.open("jdbc:sqlite::memory:")) {
      Schema.migrate(db);
      AddUser.Params ada = AddUser.Params.builder().name("Ada").email("ada@example.com").build();
      long id = AddUser.one(db, ada);
      GetUser.Row user = GetUser.one(db, id);
      System.out.println(user);
    }
  }
}
