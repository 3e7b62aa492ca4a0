package dev.querybundle.processor.vet.index;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.From;
import dev.querybundle.processor.syntax.Parser;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.processor.vet.index.VisibleNames.Column;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the conditions and the deletes of statements, through their subqueries and views. */
final class StatementReader {
  private final Dialect dialect;
  private final Catalog catalog;
  private final List<Condition> conditions = new ArrayList<>();
  private final Set<Relation> deletedFrom = new LinkedHashSet<>();
  private int tableUses;

  StatementReader(Dialect dialect, Catalog catalog, List<String> statements) {
    this.dialect = dialect;
    this.catalog = catalog;
    statements.forEach(this::read);
  }

  List<Condition> conditions() {
    return conditions;
  }

  /** The tables that lose some of their rows. One that loses all is read whole on purpose. */
  Set<Relation> deletedFrom() {
    return deletedFrom;
  }

  private List<Column> read(String sql) {
    return read(Parser.parse(sql, dialect), VisibleNames.empty(dialect));
  }

  /** Reads a statement, and gives the columns of its result. */
  private List<Column> read(Stmt statement, VisibleNames outer) {
    VisibleNames scope = outer.inner();
    if (statement instanceof Stmt.With with) {
      with.tables().forEach(table -> define(table, scope));
      return read(with.body(), scope);
    } else if (statement instanceof Stmt.Ordered ordered) {
      return read(ordered.body(), scope);
    } else if (statement instanceof Stmt.Compound compound) {
      return union(read(compound.first(), scope), compound.arms(), scope);
    } else if (statement instanceof Stmt.Values values) {
      List<Operand> row = operands(scope).ofRow(new Expr.Row(values.rows().get(0)));
      return IntStream.range(0, row.size())
          .mapToObj(i -> new Column("column" + (i + 1), row.get(i)))
          .toList();
    } else if (statement instanceof Stmt.Select select) {
      add(select.from(), scope);
      filter(select.where(), scope, scope);
      Stream.ofNullable(select.having()).forEach(operands(scope)::of);
      return columns(select.items(), scope);
    } else if (statement instanceof Stmt.Insert insert) {
      Stream.ofNullable(insert.insertion().rows()).forEach(rows -> read(rows, scope));
    } else if (statement instanceof Stmt.Update update) {
      add(update.table(), scope);
      add(update.from(), scope);
      filter(update.where(), scope, scope);
      update.assignments().forEach(assignment -> operands(scope).of(assignment.value()));
      return columns(update.returning().items(), scope);
    } else if (statement instanceof Stmt.Delete delete) {
      add(delete.table(), scope);
      add(delete.using(), scope);
      filter(delete.where(), scope, scope);
      if (delete.where() != null) {
        catalog
            .relation(delete.table().schema(), delete.table().name())
            .ifPresent(deletedFrom::add);
      }
      return columns(delete.returning().items(), scope);
    } else if (statement instanceof Stmt.Merge merge) {
      add(merge.table(), scope);
      add(merge.using(), scope);
      filter(merge.on(), scope, scope.slice(0, 1));
    }
    return List.of();
  }

  /** The later arms of a recursive query see the columns of its first. */
  private void define(Stmt.CommonTable table, VisibleNames scope) {
    Stmt.Compound body =
        table.body() instanceof Stmt.Compound compound
            ? compound
            : new Stmt.Compound(table.body(), List.of());
    String name = Names.key(dialect, table.name());
    List<Column> first = renamed(read(body.first(), scope), table.columns());
    scope.commonTables().put(name, first);
    List<Column> all = union(first, body.arms(), scope);
    scope.commonTables().put(name, all);
  }

  private List<Column> union(List<Column> first, List<Stmt.Arm> arms, VisibleNames scope) {
    List<Column> all = new ArrayList<>(first);
    for (Stmt.Arm arm : arms) {
      List<Column> more = read(arm.query(), scope);
      for (int i = 0; i < Math.min(all.size(), more.size()); i++) {
        all.set(i, new Column(all.get(i).name(), all.get(i).value().or(more.get(i).value())));
      }
    }
    return all;
  }

  private List<Column> columns(List<Stmt.Item> items, VisibleNames scope) {
    List<Column> columns = new ArrayList<>();
    for (Stmt.Item item : items) {
      if (item.expr() instanceof Expr.Star star) {
        columns.addAll(scope.columns(star.qualifier()));
      } else {
        String name = item.expr() instanceof Expr.Reference column ? column.name() : item.text();
        columns.add(
            new Column(
                Objects.requireNonNullElse(item.alias(), name), operands(scope).of(item.expr())));
      }
    }
    return columns;
  }

  private void add(@Nullable From from, VisibleNames scope) {
    if (from instanceof From.Table table) {
      scope.sources().add(source(table.name(), table.alias(), columns(table, scope), null));
    } else if (from instanceof From.Derived derived) {
      scope.sources().add(source("", derived.alias(), read(derived.query(), scope), null));
    } else if (from instanceof From.Function function) {
      Operand arguments = operands(scope).of(new Expr.Array(function.calls()));
      String name = function.calls().get(0) instanceof Expr.Call call ? call.name() : "";
      List<Column> listed =
          function.alias().columns().stream().map(column -> new Column(column, arguments)).toList();
      scope.sources().add(source(name, function.alias(), listed, arguments));
    } else if (from instanceof From.Nested nested) {
      add(nested.inner(), scope);
    } else if (from instanceof From.Joined joined) {
      int start = scope.sources().size();
      add(joined.first(), scope);
      joined.joins().forEach(join -> join(join, start, scope));
    }
  }

  private void join(From.Join join, int start, VisibleNames scope) {
    int middle = scope.sources().size();
    add(join.right(), scope);
    int end = scope.sources().size();
    // An outer join reads all of the side that it keeps, whatever its ON says.
    VisibleNames narrowed =
        scope.slice(join.keepsLeft() ? middle : start, join.keepsRight() ? middle : end);
    filter(join.on(), scope, narrowed);
    ConditionReader reader = new ConditionReader(operands(scope), narrowed);
    for (Column right : scope.slice(middle, end).columns(List.of())) {
      if (join.natural()
          || join.using().stream().anyMatch(name -> Names.same(dialect, name, right.name()))) {
        scope
            .slice(start, middle)
            .find(List.of(), right.name())
            .ifPresent(left -> conditions.addAll(reader.compare(left, "=", right.value())));
      }
    }
  }

  private List<Column> columns(From.Table table, VisibleNames scope) {
    List<Column> common = scope.commonTables().get(Names.key(dialect, table.name()));
    return common != null && table.schema() == null
        ? common
        : catalog.relation(table.schema(), table.name()).map(this::columns).orElse(List.of());
  }

  private List<Column> columns(Relation relation) {
    List<String> names = relation.columns().stream().map(Relation.Attribute::name).toList();
    if (relation.sort() == Relation.Sort.VIEW) {
      return renamed(read(relation.definition()), names);
    }
    Operand.TableUse use = new Operand.TableUse(relation, tableUses++);
    List<Column> columns = new ArrayList<>();
    for (Relation.Attribute column : relation.columns()) {
      // Either value of a flag may be most of the table, and then no index helps.
      boolean isFlag = column.type() != null && column.type().type().kind() == Kind.BOOLEAN;
      Operand.Key key =
          new Operand.Key(use, column.name(), Index.identifier(dialect, column.name()));
      columns.add(
          new Column(
              column.name(), new Operand(isFlag ? List.of() : List.of(key), Set.of(use), false)));
    }
    return columns;
  }

  private static VisibleNames.Source source(
      String name, From.Alias alias, List<Column> columns, @Nullable Operand unlisted) {
    return new VisibleNames.Source(
        Objects.requireNonNullElse(alias.name(), name),
        renamed(columns, alias.columns()),
        unlisted);
  }

  private static List<Column> renamed(List<Column> columns, List<String> names) {
    return IntStream.range(0, columns.size())
        .mapToObj(
            i ->
                i < names.size()
                    ? new Column(names.get(i), columns.get(i).value())
                    : columns.get(i))
        .toList();
  }

  private void filter(@Nullable Expr condition, VisibleNames scope, VisibleNames narrowed) {
    if (condition != null) {
      conditions.addAll(new ConditionReader(operands(scope), narrowed).read(condition));
    }
  }

  private Operands operands(VisibleNames scope) {
    return new Operands(scope, this::read);
  }
}
