package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.Declaration;
import dev.querybundle.processor.model.QueryModel;
import dev.querybundle.processor.model.Reading;
import java.util.ArrayList;
import java.util.List;

/**
 * A shared row has a {@code long} where any of its queries does; this makes the others read one
 * too.
 */
record SharedRows(Declarations declarations) {
  QueryModel settle(QueryModel query) {
    return query.result() != null
        ? new QueryModel(
            query.query(),
            query.javaClass(),
            query.writtenSql(),
            query.parameters(),
            settleAny(query.result()),
            query.step(),
            query.calls())
        : query;
  }

  private Reading settleAny(Reading reading) {
    if (reading instanceof Reading.Json json) {
      return new Reading.Json(
          json.column(), json.form(), json.nullable(), settleAny(json.content()));
    }
    return reading instanceof Reading.Row row ? settle(row) : reading;
  }

  private Reading.Row settle(Reading.Row row) {
    List<Declaration.Component> declared =
        declarations.componentsOf(row.javaClass()).orElse(List.of());
    List<Reading> readings = new ArrayList<>();
    for (Reading reading : row.components()) {
      if (reading instanceof Reading.Child child && child.row() instanceof Reading.Row inner) {
        readings.add(
            new Reading.Child(child.index(), child.many(), child.optional(), settle(inner)));
      } else if (reading instanceof Reading.Cell cell
          && readings.size() < declared.size()
          && !declared.get(readings.size()).type().base().equals(cell.javaType().base())) {
        readings.add(
            new Reading.Cell(cell.column(), cell.type().withClassOfKind(), cell.nullable()));
      } else {
        readings.add(settleAny(reading));
      }
    }
    return new Reading.Row(row.javaClass(), readings);
  }
}
