package dev.querybundle.internal.jsontext;

/** An object's key, encoded once for all the rows that have it. */
public final class JsonKey {
  private final String name;
  private final byte[] encoded;

  public JsonKey(String name) {
    this.name = name;
    this.encoded = JsonOutput.encodeKey(name);
  }

  public String name() {
    return name;
  }

  /** The key with its quotes and colon. */
  byte[] encoded() {
    return encoded;
  }
}
