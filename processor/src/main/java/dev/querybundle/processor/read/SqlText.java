package dev.querybundle.processor.read;

import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.SourceFile;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** SQL as the user wrote it, with the place of each character. */
public record SqlText(String text, IntFunction<Place> places) {
  public static SqlText of(SourceFile file) {
    return new SqlText(file.text(), file::at);
  }

  /** Joins strings as lines. There is at least one. */
  static SqlText ofLines(List<Json.Text> lines) {
    return new SqlText(
        lines.stream().map(Json.Text::value).collect(Collectors.joining("\n")),
        offset -> {
          int line = 0;
          int rest = offset;
          while (line < lines.size() - 1 && rest > lines.get(line).value().length()) {
            rest -= lines.get(line++).value().length() + 1;
          }
          return lines.get(line).placeOf(rest);
        });
  }

  public Place placeOf(int offset) {
    return places.apply(Math.min(offset, text.length()));
  }
}
