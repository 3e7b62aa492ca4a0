package dev.querybundle.processor.infer;

import dev.querybundle.processor.syntax.Expr;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names that an expression can see: one query's, and then those of the queries around it. */
public final class Scope {
  public final @Nullable Scope outer;
  public final Grouping grouping = new Grouping();
  final List<CommonTable> commonTables = new ArrayList<>();
  FromClause tables;

  /** The select list, in the clauses that can name its entries. */
  List<Field> aliases = List.of();

  private final Inference inference;

  Scope(Inference inference, @Nullable Scope outer, FromClause tables) {
    this.inference = inference;
    this.outer = outer;
    this.tables = tables;
  }

  Scope inner(FromClause innerTables) {
    return new Scope(inference, this, innerTables);
  }

  Value resolve(Expr.Reference reference) {
    for (Scope scope = this; scope != null; scope = scope.outer) {
      Field field = scope.find(reference);
      if (field != null) {
        scope.grouping.namesRead.add(reference.name());
        inference.resolved.columns.put(reference, field);
        return scope.read(field);
      }
    }
    List<String> path = new ArrayList<>(reference.qualifier());
    path.add(reference.name());
    return wholeRow(path);
  }

  Value read(Field field) {
    Value value = grouping.afterGrouping(field.name(), field.value());
    inference.volatileCalls += field.steady() ? 0 : 1;
    if (!field.steady() || (grouping.mayLackInput && !grouping.seesInput)) {
      value = value.withPresence(new Fact().ifSo(value.present()));
    }
    return value.with(value.content().by(Content.Route.PASSED));
  }

  /** PostgreSQL lets a table's name stand for its row. */
  Value wholeRow(List<String> path) {
    Scope owner = inference.postgres() ? owner(path) : null;
    if (owner == null) {
      return Value.unknown();
    }
    String name = path.get(path.size() - 1);
    owner.grouping.namesRead.add(name);
    return owner.grouping.afterGrouping(name, inference.json.row(owner.sources(path).get(0)));
  }

  /** The innermost query that has a table of this name. */
  @Nullable Scope owner(List<String> qualifier) {
    Scope scope = this;
    while (scope != null && scope.sources(qualifier).isEmpty()) {
      scope = scope.outer;
    }
    return scope;
  }

  @Nullable CommonTable commonTable(String name) {
    for (Scope scope = this; scope != null; scope = scope.outer) {
      for (CommonTable table : scope.commonTables) {
        if (table.isVisible() && inference.same(name, table.name())) {
          return table;
        }
      }
    }
    return null;
  }

  /** The tables of this query that a qualifier names; SQLite lets several share a name. */
  List<FromItem> sources(List<String> qualifier) {
    List<FromItem> found = new ArrayList<>();
    int last = qualifier.size() - 1;
    for (FromItem source : tables.sources()) {
      if (inference.same(qualifier.get(last), source.name())
          && (last == 0
              || source.schema() == null
              || inference.same(qualifier.get(last - 1), source.schema()))) {
        found.add(source);
      }
    }
    return found;
  }

  /** What a name means among this query's own tables and aliases. */
  @Nullable Field find(Expr.Reference reference) {
    String name = reference.name();
    if (reference.qualifier().isEmpty()) {
      Field field = among(tables.shape().fields(), name);
      return field != null ? field : among(aliases, name);
    }
    List<FromItem> sources = sources(reference.qualifier());
    if (sources.size() > 1 && reference.qualifier().size() > 1) {
      return Field.gap();
    }
    for (FromItem source : sources) {
      Field field = among(source.shape().fields(), name);
      if (field != null) {
        // A column that is not known is still this table's.
        return field.from(source.shape().fields().get(0).source());
      }
    }
    if (sources.isEmpty() || !inference.postgres()) {
      return null;
    }
    // PostgreSQL reads t.f as f(t) where t has no such column.
    inference.calls.noteHiddenCall(name);
    return Field.gap();
  }

  /** The field of that name; else a gap if one whose name is not known could be it. */
  private @Nullable Field among(List<Field> fields, String name) {
    Field hidden = null;
    boolean unnamed = false;
    for (Field field : fields) {
      unnamed |= field.name() == null;
      if (inference.same(name, field.name())) {
        if (field.role() == Field.Role.SHOWN) {
          return field;
        }
        hidden = hidden == null ? field : Field.gap();
      }
    }
    return unnamed ? Field.gap() : hidden;
  }
}
