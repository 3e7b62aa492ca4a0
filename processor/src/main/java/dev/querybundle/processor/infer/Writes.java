package dev.querybundle.processor.infer;

import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.From;
import dev.querybundle.processor.syntax.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Infers the parameters and returned rows of INSERT, UPDATE, DELETE and MERGE. */
final class Writes {
  private final Inference inference;

  Writes(Inference inference) {
    this.inference = inference;
  }

  Shape shape(Stmt statement, Scope outer) {
    if (statement instanceof Stmt.Insert insert) {
      return insert(insert, outer);
    } else if (statement instanceof Stmt.Update update) {
      return update(update, outer);
    } else if (statement instanceof Stmt.Delete delete) {
      return delete(delete, outer);
    }
    return merge((Stmt.Merge) statement, outer);
  }

  private Shape insert(Stmt.Insert insert, Scope outer) {
    WrittenTable table = new WrittenTable(insert.table(), insert.onConflict(), inference);
    Shape source = source(insert.insertion(), outer);
    Map<String, Fact> stored = table.insert(insert.insertion(), source, new Fact());
    for (Stmt.Upsert upsert : insert.upserts()) {
      FromClause existing = table.named(table.row());
      Scope scope =
          outer.inner(existing.beside(List.of(new FromItem(null, "excluded", table.row()))));
      Fact row = new Fact().implies(existing.shape().row());
      upsert
          .conditions()
          .forEach(condition -> row.implies(inference.conditions.holds(condition, scope)));
      table.assign(upsert.assignments(), scope, row);
      stored = upsert.assignments().isEmpty() ? stored : Map.of();
    }
    Shape inserted = table.rowWith(table.fills(true) ? Map.of() : stored);
    Shape list =
        returning(
            insert.returning(), table, table.row(), inserted, FromClause.none(), inserted, outer);
    if (!source.uniqueness().isSingle() || !table.countsRows()) {
      return list;
    }
    return single(list, inserted, source.neverEmpty() && !table.skips(insert.upserts()));
  }

  private Shape source(Stmt.Insertion insertion, Scope scope) {
    return insertion.rows() == null
        ? FromClause.none().shape().counted(true, Uniqueness.SINGLE)
        : inference.queries.shape(insertion.rows(), scope);
  }

  /** The result of a write of at most one row. It has run once, so its columns can pin others. */
  private Shape single(Shape list, Shape written, boolean certain) {
    Uniqueness shown = new KeyedJoin(inference, written, null, null).of(list, null);
    return list.counted(certain, new Uniqueness(shown.equalities(), Uniqueness.SINGLE.keys()));
  }

  private Shape update(Stmt.Update update, Scope outer) {
    WrittenTable table = new WrittenTable(update.table(), update.onConflict(), inference);
    Shape old = table.row();
    Scope scope = outer.inner(FromClause.none());
    FromClause others =
        enter(table.named(old), update.from(), update.where(), update.ending(), scope);
    Fact matched = scope.grouping.input;
    Map<String, Fact> present = table.kept(old);
    present.putAll(table.assign(update.assignments(), scope, matched));
    Shape updated = table.rowWith(table.fills(false) ? Map.of() : present);
    updated.row().implies(matched);
    Shape list = returning(update.returning(), table, old, updated, others, updated, outer);
    boolean one =
        update.ending().keepsOne()
            || new KeyedJoin(inference, old, update.from(), update.where()).fixesTarget();
    return one && table.countsRows() ? single(list, updated, false) : list;
  }

  private Shape delete(Stmt.Delete delete, Scope outer) {
    WrittenTable table = new WrittenTable(delete.table(), "", inference);
    Shape old = table.row();
    Scope scope = outer.inner(FromClause.none());
    FromClause others =
        enter(table.named(old), delete.using(), delete.where(), delete.ending(), scope);
    Shape deleted = table.rowWith(table.kept(old));
    deleted.row().implies(scope.grouping.input);
    Shape list = returning(delete.returning(), table, deleted, table.row(), others, deleted, outer);
    boolean one =
        delete.ending().keepsOne()
            || new KeyedJoin(inference, old, delete.using(), delete.where()).fixesTarget();
    return one && table.countsRows() ? single(list, deleted, false) : list;
  }

  /** Gives a scope the written table and the others, and returns the others. */
  private FromClause enter(
      FromClause target,
      @Nullable From from,
      @Nullable Expr where,
      Stmt.Ending ending,
      Scope scope) {
    Runnable lateConditions = inference.joins.enter(from, scope);
    FromClause others = scope.tables;
    scope.tables = Joins.cross(target, others);
    lateConditions.run();
    scope
        .grouping
        .input
        .implies(scope.tables.shape().row())
        .implies(inference.conditions.holds(where, scope));
    inference.expressions.order(ending.order(), scope);
    inference.queries.limit(ending, scope);
    return others;
  }

  private Shape merge(Stmt.Merge merge, Scope outer) {
    WrittenTable table = new WrittenTable(merge.table(), "", inference);
    Scope scope = outer.inner(FromClause.none());
    inference.joins.enter(merge.using(), scope).run();
    FromClause source = scope.tables;
    FromClause target = table.named(table.row());
    FromClause both = Joins.cross(source, target);
    inference.conditions.holds(merge.on(), outer.inner(both));
    for (Stmt.Action action : merge.actions()) {
      FromClause visible =
          switch (action.side()) {
            case BOTH -> both;
            case SOURCE -> source;
            case TARGET -> target;
          };
      Scope own = outer.inner(visible);
      Fact row =
          new Fact()
              .implies(visible.shape().row())
              .implies(inference.conditions.holds(action.condition(), own));
      table.assign(action.assignments(), own, row);
      if (action.insertion() != null) {
        table.insert(action.insertion(), source(action.insertion(), own), row);
      }
    }
    Shape result = table.rowWith(Map.of());
    if (merge.actions().stream().noneMatch(action -> action.side() == Stmt.Side.TARGET)) {
      result.row().implies(source.shape().row());
    }
    FromClause tables = Joins.cross(source, table.named(result));
    return list(merge.returning(), tables, table.row(), table.row(), result.row(), outer);
  }

  /**
   * The rows that a write returns.
   *
   * @param result the version of the row that bare names mean; the others exist only if it says so
   */
  private Shape returning(
      Stmt.Returning returning,
      WrittenTable table,
      Shape old,
      Shape changed,
      FromClause others,
      Shape result,
      Scope outer) {
    FromClause tables =
        switch (inference.dialect()) {
          case SQLITE -> table.unqualified(result);
          case POSTGRESQL -> Joins.cross(table.named(result), others);
        };
    return list(returning, tables, old, changed, result.row(), outer);
  }

  private Shape list(
      Stmt.Returning returning,
      FromClause tables,
      Shape old,
      Shape changed,
      Fact row,
      Scope outer) {
    List<FromItem> versions = new ArrayList<>();
    if (inference.postgres()) {
      versions.addAll(
          inference.joins.single(null, returning.oldName(), From.Alias.NONE, old).sources());
      versions.addAll(
          inference.joins.single(null, returning.newName(), From.Alias.NONE, changed).sources());
      versions.removeIf(
          version ->
              tables.sources().stream().anyMatch(s -> Objects.equals(s.name(), version.name())));
    }
    return inference.queries.selects.list(
        returning.items(), outer.inner(tables.beside(versions)), row);
  }
}
