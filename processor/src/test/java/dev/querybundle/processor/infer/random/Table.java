package dev.querybundle.processor.infer.random;

import java.util.List;

/** A drawn table, view, subquery or common table: what to write in a FROM, and its columns. */
record Table(String sql, List<Column> columns) {
  /** A column, or any expression that stands for one. */
  record Column(String sql, Sort sort) {}

  List<Column> under(String alias) {
    return columns.stream().map(c -> new Column(alias + "." + c.sql(), c.sort())).toList();
  }

  List<Sort> sorts() {
    return columns.stream().map(Column::sort).toList();
  }
}
