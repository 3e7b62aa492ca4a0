package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.Names;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.Catalog;
import dev.querybundle.processor.catalog.ColumnName;
import dev.querybundle.processor.catalog.DeclaredFunction;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.syntax.Parser;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.processor.syntax.TooDeepException;
import dev.querybundle.spi.Effect;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A catalog, with each view analysed once. */
public final class Schema {
  private record View(Summary summary, Effect effect, boolean uncountable) {}

  final Probe.Detail detail;

  /** Set before anything is read, for a probe that asks what its JSON holds. */
  boolean describesJson;

  private final Dialect dialect;
  private final Catalog catalog;
  private final List<DeclaredFunction> functions;
  private final Map<String, View> views = new HashMap<>();
  private final Set<String> opened = new HashSet<>();

  /**
   * Columns of which nothing is proven, since the rows in question are older than their definition.
   */
  private final Set<ColumnName> unproven;

  Schema(Dialect dialect, Catalog catalog, List<DeclaredFunction> functions, Probe.Detail detail) {
    this(dialect, catalog, functions, detail, Set.of());
  }

  private Schema(
      Dialect dialect,
      Catalog catalog,
      List<DeclaredFunction> functions,
      Probe.Detail detail,
      Set<ColumnName> unproven) {
    this.detail = detail;
    this.unproven = unproven;
    this.dialect = dialect;
    this.catalog = catalog;
    this.functions = functions;
  }

  Dialect dialect() {
    return dialect;
  }

  public Catalog catalog() {
    return catalog;
  }

  public Optional<DeclaredFunction> declared(String name, int arity) {
    return functions.stream()
        .filter(f -> f.arguments().size() == arity && Names.same(dialect, name, f.name()))
        .findFirst();
  }

  /** One reading of a table or view. */
  public Shape read(Relation relation, Inference reader) {
    boolean isView =
        relation.sort() == Relation.Sort.VIEW || relation.sort() == Relation.Sort.MATERIALIZED_VIEW;
    if (!isView) {
      if (catalog.needsPrimary(relation)) {
        reader.mayHave(Effect.SELECT);
      }
      return keyed(stored(relation), relation);
    }
    String name = relation.qualifiedName();
    View view = views.get(name);
    if (view == null) {
      // A view takes about twice the stack of any other level, so it counts as one more.
      view = asOfItsRows(relation).analyse(relation, reader.depth() + 1);
      views.put(name, view);
    }
    if (relation.sort() == Relation.Sort.MATERIALIZED_VIEW) {
      return keyed(view.summary().instance(), relation);
    }
    reader.mayHave(view.effect());
    reader.uncountable |= view.uncountable();
    return view.summary().instance();
  }

  private Shape keyed(Shape rows, Relation relation) {
    boolean counts = detail != Probe.Detail.BASIC && relation.sort() != Relation.Sort.VIRTUAL;
    return rows.counted(false, counts ? Uniqueness.of(relation, catalog) : Uniqueness.NONE);
  }

  /** A row of a relation, known only by its columns' declarations. */
  Shape stored(Relation relation) {
    Fact row = new Fact();
    List<Field> fields = new ArrayList<>();
    for (Relation.Attribute column : relation.columns()) {
      Value value = new Value(Content.of(relation, column), new Fact().implies(row));
      if (column.notNull() && !isUnproven(relation, column)) {
        value.present().ifSo(row);
      }
      fields.add(
          column.hidden() ? Field.hidden(column.name(), value) : Field.of(column.name(), value));
    }
    if (catalog.hasRowid(relation)) {
      String key = catalog.rowidKey(relation);
      Value rowid =
          fields.stream()
              .filter(field -> !key.isEmpty() && key.equals(field.name()))
              .map(Field::value)
              .findFirst()
              .orElseGet(() -> new Value(Content.INTEGER, new Fact().implies(row).ifSo(row)));
      Stream.of("rowid", "oid", "_rowid_").forEach(name -> fields.add(Field.hidden(name, rowid)));
    }
    if (detail == Probe.Detail.FULL
        && dialect == Dialect.POSTGRESQL
        && relation.sort() == Relation.Sort.TABLE) {
      Stream.of("xmin", "xmax", "ctid", "tableoid")
          .forEach(
              name ->
                  fields.add(
                      Field.hidden(
                          name, new Value(Casts.SCALAR, new Fact().implies(row).ifSo(row)))));
    }
    return new Shape(fields, row, false, false);
  }

  /**
   * A materialized view keeps its rows until it is refreshed, whatever becomes NOT NULL meanwhile.
   */
  private Schema asOfItsRows(Relation view) {
    if (view.sort() != Relation.Sort.MATERIALIZED_VIEW) {
      return this;
    }
    Set<ColumnName> newer = new HashSet<>(unproven);
    return newer.addAll(catalog.changedSince(view))
        ? new Schema(dialect, catalog, functions, detail, newer)
        : this;
  }

  private boolean isUnproven(Relation relation, Relation.Attribute column) {
    return !unproven.isEmpty()
        && unproven.contains(new ColumnName(relation.qualifiedName(), column.name()));
  }

  private View analyse(Relation view, int depth) {
    View opaque = new View(Summary.of(stored(view)), Effect.SELECT, false);
    if (view.columns().stream()
            .anyMatch(column -> view.sort() == Relation.Sort.VIEW && isUnproven(view, column))
        || !opened.add(view.qualifiedName())) {
      return opaque;
    }
    try {
      Stmt parsed;
      try {
        parsed = Parser.parse(view.definition(), dialect);
      } catch (TooDeepException bracketsOfTheEngine) {
        return opaque;
      }
      Inference inference = new Inference(this, new Parameters(List.of(), dialect), 0, depth);
      Shape shape = inference.walk(parsed);
      Effect effect = parsed instanceof Stmt.Command ? Effect.SELECT : inference.effect();
      boolean understood = !shape.hasGap() && shape.fields().size() == view.columns().size();
      return new View(
          understood ? Summary.of(labelled(shape, view)) : opaque.summary(),
          effect,
          inference.uncountable);
    } finally {
      opened.remove(view.qualifiedName());
    }
  }

  private Shape labelled(Shape shape, Relation view) {
    List<Field> fields = new ArrayList<>();
    for (Relation.Attribute column : view.columns()) {
      Field field = shape.fields().get(fields.size()).named(column.name());
      Content content = field.value().content();
      SqlType exact = column.type();
      if (SqlType.isReportedBy(dialect) && exact != null) {
        content = content.in(Content.Form.PLAIN).typed(Results.refined(exact, content, false));
      }
      fields.add(field.with(field.value().with(content)));
    }
    return new Shape(fields, shape.row(), shape.neverEmpty(), false, shape.uniqueness());
  }
}
