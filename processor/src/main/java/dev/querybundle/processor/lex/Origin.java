package dev.querybundle.processor.lex;

import dev.querybundle.processor.read.SqlText;
import dev.querybundle.processor.report.Place;

/**
 * Where a part of a statement stands in the user's files. Its place is worked out only when a
 * problem needs it.
 */
public record Origin(SqlText source, int offset) {
  public Place place() {
    return source.placeOf(offset);
  }

  public Origin plus(int characters) {
    return new Origin(source, offset + characters);
  }
}
