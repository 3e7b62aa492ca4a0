package dev.querybundle.examples.orders;

/** A record of one component is stored as that component. */
public record Email(String address) {
  public Email {
    if (!address.contains("@")) {
      throw new IllegalArgumentException("An email address needs an @");
    }
  }
}
