package dev.querybundle.internal.jsontext;

import java.math.BigDecimal;

/** Receives JSON token by token, to build text or a tree. */
public interface JsonSink {
  void startObject();

  void endObject();

  void startArray();

  void endArray();

  void key(JsonKey key);

  void key(String name);

  void nullValue();

  void bool(boolean value);

  void number(long value);

  /** Takes a finite number. */
  void number(double value);

  void number(BigDecimal value);

  void string(String value);

  /** Takes a string's bytes, which SQLite never checked: bad ones become U+FFFD. */
  void string(byte[] utf8);

  /** Takes a whole value, as text that is known to be well formed. */
  void json(String wellFormed);
}
