package dev.querybundle.processor.infer;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.analysis.Analysis.Source;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.Stmt;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells how a column is written. */
final class Sources {
  private Sources() {}

  /** Of a column of a FROM's item. */
  static Source item(@Nullable String alias, @Nullable String table) {
    return new Source(Objects.toString(alias, ""), Objects.toString(table, ""), "", false, false);
  }

  static Source starred(Field field) {
    return new Source(field.source().alias(), field.source().table(), "", false, true);
  }

  static Source of(Stmt.Item item, Scope scope) {
    if (item.expr() instanceof Expr.Reference reference) {
      Field field = scope.find(reference);
      return field == null ? Source.UNKNOWN : field.source();
    }
    return item.alias() != null
        ? Source.UNKNOWN
        : new Source("", "", function(item.expr().uncast()), true, false);
  }

  private static String function(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return Names.lower(call.name());
    }
    return expr instanceof Expr.Subquery subquery && subquery.use() == Expr.Subquery.Use.EXISTS
        ? "exists"
        : "";
  }
}
