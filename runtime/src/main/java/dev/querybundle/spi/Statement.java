package dev.querybundle.spi;

import java.util.List;

/** One statement, without its semicolon. Generated code uses {@link #of}. */
public record Statement(Effect effect, List<Sql> parts) {
  public static Statement of(Effect effect, Sql... parts) {
    return new Statement(effect, List.of(parts));
  }
}
