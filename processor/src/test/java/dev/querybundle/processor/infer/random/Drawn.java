package dev.querybundle.processor.infer.random;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A drawn statement, with what was inferred of it. */
record Drawn(
    boolean postgres, RandomSchema schema, RandomQuery query, String sql, Analysis analysis) {

  /** Values of the types that generated code would bind. */
  List<Database.Argument> arguments(Habit habit) {
    List<Database.Argument> arguments = new ArrayList<>();
    for (int i = 0; i < query.parameters.size(); i++) {
      Probe.Input input = query.parameters.get(i);
      Sort sort = query.parameterSorts.get(i);
      if (input.declared() == null && !analysis.isRefused()) {
        SqlType inferred = analysis.parameters().get(i).type();
        sort = Sort.of(inferred == null ? Kind.STRING : inferred.type().kind());
      }
      boolean isNull = input.nullable() && habit.drawsNull();
      arguments.add(new Database.Argument(sort.kind, isNull ? null : habit.argument(sort)));
    }
    return arguments;
  }

  /** Whether a column may hold this value. */
  boolean allows(int column, @Nullable Object value, Habit habit) {
    if (value != null && habit.storesUnreadable()) {
      return true;
    }
    boolean unrounded =
        !postgres
            && (sql.contains(" RETURNING ")
                || (sql.contains("DECIMAL(12, 1)") && sql.contains("$")));
    return Promises.keeps(analysis.columns().get(column), value, postgres, unrounded);
  }

  /** Such a statement gives other rows each time, as may one that reads such a view. */
  boolean readsClock() {
    String text = sql.matches(".*\\bv\\d.*") ? sql + schema.statements : sql;
    return Stream.of("CURRENT_TIME", "LOCALTIME", "now").anyMatch(text::contains);
  }

  /** The statement, its parameters and the tables that it names. */
  String describe() {
    return schema.statements.stream()
        .filter(statement -> sql.contains(statement.split(" ", -1)[2]))
        .collect(Collectors.joining(";\n", sql + "\n" + query.parameters + "\n", ""));
  }
}
