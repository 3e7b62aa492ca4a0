package dev.querybundle.processor.read;

import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** Reads SQL in each of its forms: a string, lines or a file, for all dialects or for each. */
record SqlReader(List<Dialect> dialects, Report report) {
  private static final List<String> DIALECT_KEYS =
      Arrays.stream(Dialect.values()).map(Dialect::key).toList();

  /** SQL that stands in the bundle. A dialect is missing from the result after an error. */
  Map<Dialect, SqlText> inline(Json json, String what) {
    return forEachDialect(
        json,
        what,
        (dialect, value) -> {
          if (value instanceof Json.Sql written) {
            return Optional.of(written.sql());
          }
          if (value instanceof Json.Items array && array.items().isEmpty()) {
            return Optional.of(new SqlText("", offset -> value.place()));
          }
          List<Json.Text> lines = Fields.texts(value, what, report);
          return lines.isEmpty() ? Optional.empty() : Optional.of(SqlText.ofLines(lines));
        });
  }

  /** SQL in a file that is named relative to the bundle. */
  Map<Dialect, SqlText> inFile(Json json, Located bundle) {
    return forEachDialect(
        json,
        "\"file\"",
        (dialect, value) -> {
          if (!(value instanceof Json.Text name)) {
            report.add(Message.WRONG_SHAPE, value.place(), "\"file\"", "the path of a .sql file");
            return Optional.empty();
          }
          String path = Located.forDialect(name.value(), dialect);
          Optional<Located> file =
              bundle.sibling(path).filter(found -> Files.isRegularFile(found.path()));
          if (file.isEmpty()) {
            report.add(
                Message.FILE_NOT_FOUND,
                name.place(),
                path,
                String.valueOf(bundle.path().getParent()));
          }
          return file.flatMap(found -> found.read(report)).map(SqlText::of);
        });
  }

  private Map<Dialect, SqlText> forEachDialect(
      Json json, String what, BiFunction<Dialect, Json, Optional<SqlText>> read) {
    Optional<Fields> byDialect =
        json instanceof Json.Members
            ? Fields.of(json, what, DIALECT_KEYS, report)
            : Optional.empty();
    Map<Dialect, SqlText> sql = new LinkedHashMap<>();
    for (Dialect dialect : dialects) {
      Optional<Json> value =
          byDialect.isPresent() ? byDialect.get().get(dialect.key()) : Optional.of(json);
      if (value.isEmpty()) {
        report.add(
            Message.WRONG_SHAPE,
            json.place(),
            what,
            "given for \"" + dialect.key() + "\" too, since the annotation declares it");
      }
      value.flatMap(given -> read.apply(dialect, given)).ifPresent(text -> sql.put(dialect, text));
    }
    return sql;
  }
}
