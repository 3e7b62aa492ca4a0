package dev.querybundle.processor.syntax;

import dev.querybundle.internal.sql.Token;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement, or a query inside one. */
public sealed interface Stmt {
  /** Whether it is an INSERT, UPDATE, DELETE or MERGE, perhaps after a WITH. */
  default boolean writes() {
    return this instanceof With with
        ? with.body().writes()
        : this instanceof Insert
            || this instanceof Update
            || this instanceof Delete
            || this instanceof Merge;
  }

  /** A statement after its common table expressions. */
  record With(boolean recursive, List<CommonTable> tables, Stmt body) implements Stmt {}

  /**
   * One common table expression.
   *
   * @param extended whether SEARCH or CYCLE adds columns
   */
  record CommonTable(String name, List<String> columns, Stmt body, boolean extended) {}

  /**
   * A SELECT, up to its WINDOW clause.
   *
   * @param into whether it makes a table
   */
  record Select(
      List<Expr> distinctOn,
      List<Item> items,
      boolean into,
      @Nullable From from,
      @Nullable Expr where,
      @Nullable GroupBy groupBy,
      @Nullable Expr having,
      Map<String, Expr.Window> windows)
      implements Stmt {}

  /**
   * An entry of a select list.
   *
   * @param text the expression as written, by which SQLite names a column that has no alias
   */
  record Item(Expr expr, @Nullable String alias, String text) {}

  /**
   * A GROUP BY.
   *
   * @param keys the terms that every grouping set has
   * @param rolled the terms that some grouping set may lack
   * @param grandTotal whether a grouping set may be empty
   * @param sets whether there may be several grouping sets
   */
  record GroupBy(List<Expr> keys, List<Expr> rolled, boolean grandTotal, boolean sets) {}

  /** A VALUES list. */
  record Values(List<List<Expr>> rows) implements Stmt {}

  /** Set operations, applied from left to right. */
  record Compound(Stmt first, List<Arm> arms) implements Stmt {}

  /** A further operand of a compound. */
  record Arm(SetOperator operator, Stmt query) {}

  /** How rows are combined. */
  enum SetOperator {
    UNION,
    INTERSECT,
    EXCEPT
  }

  /** A query with ORDER BY, a limit or a locking clause. */
  record Ordered(Stmt body, Ending ending) implements Stmt {}

  /**
   * The clauses that may end a query, and on SQLite an UPDATE or DELETE.
   *
   * @param ties whether the limit is WITH TIES
   */
  record Ending(
      List<Expr> order, @Nullable Expr limit, boolean ties, @Nullable Expr offset, boolean locks) {
    /** Whether it lets no second row through. */
    public boolean keepsOne() {
      return !ties && limit instanceof Expr.Literal count && count.text().equals("1");
    }

    boolean isEmpty() {
      return order.isEmpty() && limit == null && offset == null && !locks;
    }
  }

  /**
   * An INSERT.
   *
   * @param onConflict the word after SQLite's OR, in lower case; else empty
   */
  record Insert(
      From.Table table,
      String onConflict,
      Insertion insertion,
      List<Upsert> upserts,
      Returning returning)
      implements Stmt {}

  /**
   * Columns and what to put in them.
   *
   * @param rows null for DEFAULT VALUES
   */
  record Insertion(List<Target> columns, @Nullable Stmt rows, int offset) {}

  /** An ON CONFLICT clause; DO NOTHING has no assignments. */
  record Upsert(List<Assignment> assignments, List<Expr> conditions) {}

  /** An UPDATE. */
  record Update(
      From.Table table,
      String onConflict,
      List<Assignment> assignments,
      @Nullable From from,
      @Nullable Expr where,
      Returning returning,
      Ending ending)
      implements Stmt {}

  /** A DELETE. */
  record Delete(
      From.Table table,
      @Nullable From using,
      @Nullable Expr where,
      Returning returning,
      Ending ending)
      implements Stmt {}

  /** A MERGE. */
  record Merge(From.Table table, From using, Expr on, List<Action> actions, Returning returning)
      implements Stmt {}

  /** A WHEN clause of a MERGE. */
  record Action(
      Side side,
      @Nullable Expr condition,
      List<Assignment> assignments,
      @Nullable Insertion insertion) {}

  /** Which of a MERGE's tables have a row. */
  enum Side {
    BOTH,
    SOURCE,
    TARGET
  }

  /** One entry of a SET list; with several targets, the value is a row. */
  record Assignment(List<Target> targets, Expr value) {}

  /**
   * A column that is written.
   *
   * @param whole false if only an item or a field of it is
   */
  record Target(String column, boolean whole) {}

  /** A RETURNING list, which is empty if there is none, and the names of the row's versions. */
  record Returning(List<Item> items, String oldName, String newName) {}

  /**
   * Any other statement.
   *
   * @param verb its first word, in lower case
   * @param inner what it explains, or makes a table of
   */
  record Command(String verb, @Nullable Stmt inner) implements Stmt {}

  /** A query or a write that the parser does not know. */
  record Unknown(List<Token> tokens, boolean writes) implements Stmt {}
}
