package dev.querybundle.processor.lex;

import dev.querybundle.Dialect;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.read.Settings;
import dev.querybundle.processor.read.SqlText;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.util.List;
import java.util.stream.Collectors;

/** Checks the SQL that a bundle gives for a name of an identifier's {@code enum}. */
public final class Phrases {
  private Phrases() {}

  /**
   * Reports what could reach past the phrase's place in a statement, or would be taken for a
   * placeholder.
   */
  public static void check(Json.Text phrase, String parameter, Dialect dialect, Report report) {
    String sql = phrase.value();
    Report own = report.part();
    List<Part> parts =
        PlaceholderLexer.lex(
            new SqlText(sql, offset -> phrase.place()), dialect, Settings.NONE, own);
    int depth = 0;
    for (int i = 0; i < parts.size() && depth >= 0; i++) {
      depth += Parts.nesting(parts.get(i));
    }
    String kept =
        parts.stream()
            .map(
                part ->
                    part instanceof Part.Plain plain && !plain.isAny(";")
                        ? plain.token().text()
                        : "")
            .collect(Collectors.joining());
    if (!own.hasErrors() && (sql.isBlank() || depth != 0 || !kept.equals(sql))) {
      report.add(
          Message.BAD_CONSTRAINT,
          phrase.place(),
          "enum",
          parameter,
          "must hold plain SQL, with no placeholder, semicolon, line comment or open parenthesis");
    }
    new Template(dialect, List.of(parts), List.of()).refuseLookAlikes(name -> false, report);
  }
}
