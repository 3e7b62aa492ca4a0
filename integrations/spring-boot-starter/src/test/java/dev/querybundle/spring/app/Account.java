package dev.querybundle.spring.app;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
class Account {
  @Id long id;
  String name;
  long balance;

  Account() {}

  Account(long id) {
    this.id = id;
    this.name = "entity " + id;
  }
}
