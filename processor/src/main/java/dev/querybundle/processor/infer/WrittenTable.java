package dev.querybundle.processor.infer;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.Relation.Attribute;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.syntax.Expr;
import dev.querybundle.processor.syntax.From;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The table that a statement writes to: what may be stored in it, and what it then holds. */
final class WrittenTable {
  private final From.Table syntax;
  private final String onConflict;
  private final Inference inference;
  private final @Nullable Relation relation;

  WrittenTable(From.Table syntax, String onConflict, Inference inference) {
    this.syntax = syntax;
    this.onConflict = onConflict;
    this.inference = inference;
    this.relation =
        inference.schema.catalog().relation(syntax.schema(), syntax.name()).orElse(null);
  }

  /** A row as it is before the statement. */
  Shape row() {
    return relation == null ? Shape.unknown() : inference.schema.read(relation, inference);
  }

  FromClause named(Shape row) {
    return inference.joins.single(null, syntax.name(), syntax.alias(), row);
  }

  /** SQLite's RETURNING knows the table by its own name, whatever its alias. */
  FromClause unqualified(Shape row) {
    Shape bare = inference.joins.single(null, null, From.Alias.NONE, row).shape();
    Analysis.Source source = Sources.item(syntax.name(), syntax.name());
    Shape shape = bare.with(bare.fields().stream().map(field -> field.from(source)).toList());
    return new FromClause(List.of(new FromItem(null, syntax.name(), shape)), shape, false);
  }

  /**
   * A row as RETURNING shows it. Through a view or a virtual table, that is whatever a trigger or
   * the module makes of it.
   *
   * @param present by column, grounds for its not being null
   */
  Shape rowWith(Map<String, Fact> present) {
    Shape row = row();
    if (relation == null || relation.sort() != Relation.Sort.TABLE) {
      List<Field> fields = new ArrayList<>();
      row.fields()
          .forEach(
              f -> fields.add(f.with(new Value(unguaranteed(f.value().content()), new Fact()))));
      return new Shape(fields, new Fact(), false, false);
    }
    for (Field field : row.fields()) {
      Fact ground = present.get(field.name());
      if (ground != null) {
        field.value().present().ifAll(List.of(row.row(), ground));
      }
    }
    if (!inference.postgres()
        || row.fields().stream().anyMatch(field -> "xmax".equals(field.name()))) {
      return row;
    }
    // "xmax = 0" is how an upsert tells an inserted row from an updated one.
    List<Field> fields = new ArrayList<>(row.fields());
    fields.add(Field.hidden("xmax", new Value(Casts.SCALAR, new Fact().ifSo(row.row()))));
    return row.with(fields);
  }

  private static Content unguaranteed(Content content) {
    return new Content(
        content.type(),
        Content.Form.PLAIN,
        content.size(),
        content.origins(),
        false,
        Set.of(),
        null);
  }

  /** By column, the facts that carry over from a row's old version if nothing is assigned. */
  Map<String, Fact> kept(Shape old) {
    Map<String, Fact> present = new HashMap<>();
    List<Attribute> columns = columns();
    for (int i = 0; i < columns.size() && i < old.placed(); i++) {
      if (!columns.get(i).generated()) {
        present.put(columns.get(i).name(), old.fields().get(i).value().present());
      }
    }
    return present;
  }

  /** Walks a SET list, and gives by column the fact that its new value is not null. */
  Map<String, Fact> assign(List<Stmt.Assignment> assignments, Scope scope, Fact row) {
    Map<String, Fact> present = new HashMap<>();
    for (Stmt.Assignment assignment : assignments) {
      Value whole = inference.expressions.value(assignment.value(), scope);
      List<Stmt.Target> targets = assignment.targets();
      List<Value> values =
          targets.size() == 1 && whole.parts().size() != 1 ? List.of(whole) : whole.members();
      for (int i = 0; i < targets.size(); i++) {
        Stmt.Target target = targets.get(i);
        Value value =
            values.size() == targets.size() && target.whole() ? values.get(i) : Value.unknown();
        Attribute column = column(target.column());
        if (column != null) {
          present.put(column.name(), store(value, column, row, false));
          Expr written = assignment.value();
          noteWritten(
              targets.size() > 1 && written instanceof Expr.Row list
                  ? list.items()
                  : List.of(written),
              i,
              target,
              column);
        } else {
          inference.parameters.hint(value, Type.INTEGER);
        }
      }
    }
    return present;
  }

  /** Gives by column the fact that what an INSERT stores from its rows is not null. */
  Map<String, Fact> insert(Stmt.Insertion insertion, Shape source, Fact context) {
    Stmt rows = insertion.rows();
    Fact row = new Fact().implies(context).implies(source.row());
    List<Stmt.Target> targets =
        insertion.columns().isEmpty() ? implied(source) : insertion.columns();
    Map<String, Fact> present = new HashMap<>();
    for (int i = 0; i < targets.size(); i++) {
      Attribute column = column(targets.get(i).column());
      boolean known = i < source.placed() && targets.get(i).whole();
      Value value = known ? source.fields().get(i).value() : Value.unknown();
      if (column == null) {
        inference.parameters.hint(value, Type.INTEGER);
      } else {
        present.put(column.name(), store(value, column, row, true));
        if (isDefault(rows, i)) {
          present.remove(column.name());
        }
        for (List<Expr> written : known ? expressions(rows) : List.<List<Expr>>of()) {
          noteWritten(written, i, targets.get(i), column);
        }
      }
    }
    for (Attribute column : columns()) {
      if (isRequired(column) && !present.containsKey(column.name())) {
        inference.report(Message.REQUIRED_COLUMN, insertion.offset(), column.name(), syntax.name());
      }
    }
    return present;
  }

  /** A domain is checked before any trigger runs. A view's column may have its table's default. */
  private boolean isRequired(Attribute column) {
    boolean byDomain =
        column.domainNotNull() && relation != null && relation.sort() != Relation.Sort.VIEW;
    return (byDomain || (column.notNull() && !fills(true)))
        && !column.hasDefault()
        && !column.generated();
  }

  /** The columns of an INSERT that lists none. PostgreSQL lets it stop short of the last. */
  private List<Stmt.Target> implied(Shape source) {
    return columns().stream()
        .filter(column -> !column.hidden() && !(inference.sqlite() && column.generated()))
        .limit(source.hasGap() ? Long.MAX_VALUE : source.fields().size())
        .map(column -> new Stmt.Target(column.name(), true))
        .toList();
  }

  /** The rows of an INSERT as they are written, where each expression is one column. */
  private static List<List<Expr>> expressions(@Nullable Stmt rows) {
    if (rows instanceof Stmt.Select select
        && select.items().stream().noneMatch(item -> item.expr() instanceof Expr.Star)) {
      return List.of(select.items().stream().map(Stmt.Item::expr).toList());
    }
    return rows instanceof Stmt.Values values ? values.rows() : List.of();
  }

  /** A view says nothing of the table behind it. */
  private void noteWritten(List<Expr> row, int index, Stmt.Target target, Attribute column) {
    if (index < row.size()
        && target.whole()
        && relation != null
        && relation.sort() != Relation.Sort.VIEW) {
      inference.parameters.written(row.get(index), column);
    }
  }

  private static boolean isDefault(@Nullable Stmt rows, int index) {
    return rows instanceof Stmt.Values values
        && values.rows().stream()
            .anyMatch(row -> index < row.size() && row.get(index) instanceof Expr.Default);
  }

  private Fact store(Value value, Attribute column, Fact row, boolean inserting) {
    Parameters parameters = inference.parameters;
    Content content = value.content();
    ColumnName name = baseColumn(column);
    parameters.stored(content, name, type(column));
    if (inference.sqlite() && relation != null) {
      inference.decimals.stored(content, relation, column, type(column));
    }
    boolean direct = false;
    for (Content.Flow flow : content.flows()) {
      if (flow.route() != Content.Route.DIRECT) {
        continue;
      }
      direct = true;
      Probe.Input input = parameters.input(flow.parameter());
      if (input.nullable()
          && refusesNull(column, name, inserting)
          && !Knowledge.of(row).proves(value.present())) {
        inference.report(
            Message.NULL_INTO_NOT_NULL,
            flow.parameter().offset(),
            "@" + input.name(),
            name.toString());
      }
    }
    // A parameter that is only stored may yet be made nullable, and the query asked about again.
    return direct && !inference.provesMore() ? new Fact() : Fact.given(row, value.present());
  }

  /** The table's column that a write reaches, through a view too. */
  private ColumnName baseColumn(Attribute column) {
    if (relation != null && relation.sort() == Relation.Sort.VIEW) {
      Set<ColumnName> origins = viewed(column).origins();
      if (origins.size() == 1 && !relation.fillsOnInsert() && !relation.fillsOnUpdate()) {
        return origins.iterator().next();
      }
    }
    return new ColumnName(
        relation == null ? syntax.name() : relation.qualifiedName(), column.name());
  }

  private Content viewed(Attribute column) {
    return row().fields().get(columns().indexOf(column)).value().content();
  }

  /** SQLite declares no type for a view's computed column. */
  private @Nullable SqlType type(Attribute column) {
    if (column.type() != null || relation == null || relation.sort() != Relation.Sort.VIEW) {
      return column.type();
    }
    return viewed(column).type();
  }

  private boolean refusesNull(Attribute column, ColumnName name, boolean inserting) {
    boolean absorbed =
        onConflict.equals("ignore")
            || (onConflict.equals("replace") && column.hasDefault())
            || inference.schema.catalog().absorbsNull(name, inserting);
    boolean enforced = relation != null && relation.sort() == Relation.Sort.TABLE;
    return column.domainNotNull()
        || (enforced && column.notNull() && !absorbed && !fills(inserting));
  }

  /** Whether a trigger may change what an INSERT, or else an UPDATE, stores. */
  boolean fills(boolean inserting) {
    return relation == null || (inserting ? relation.fillsOnInsert() : relation.fillsOnUpdate());
  }

  /** Whether a write affects no other rows than those that it names. */
  boolean countsRows() {
    return inference.schema.detail != Probe.Detail.BASIC
        && relation != null
        && relation.sort() == Relation.Sort.TABLE
        && !inference.schema.catalog().divertsWrites(relation);
  }

  /** Whether an INSERT may leave a row out without failing. */
  boolean skips(List<Stmt.Upsert> upserts) {
    return relation == null
        || onConflict.equals("ignore")
        || fills(true)
        || inference.schema.catalog().ignoresRows(relation)
        || upserts.stream()
            .anyMatch(
                upsert ->
                    upsert.assignments().isEmpty()
                        || !upsert.conditions().isEmpty()
                        || fills(false));
  }

  private List<Attribute> columns() {
    return relation == null ? List.of() : relation.columns();
  }

  private @Nullable Attribute column(String name) {
    return columns().stream()
        .filter(column -> inference.same(name, column.name()))
        .findFirst()
        .orElse(null);
  }
}
