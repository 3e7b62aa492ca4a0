package dev.querybundle.processor.infer;

import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.spi.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A common table expression, analysed once, or if it reads itself until nothing more changes. */
final class CommonTable {
  private final Stmt.CommonTable syntax;
  private final Scope scope;
  private final Inference inference;
  private final boolean recursive;
  private @Nullable Summary summary;
  private boolean started;
  private boolean readEarly;
  private boolean done;

  private CommonTable(
      Stmt.CommonTable syntax, boolean recursive, Scope scope, Inference inference) {
    this.syntax = syntax;
    this.recursive = recursive;
    this.scope = scope;
    this.inference = inference;
  }

  /** The scope in which a WITH's tables can be read. */
  static Scope scope(Stmt.With with, Scope outer, Inference inference) {
    Scope scope = outer.inner(FromClause.none());
    for (Stmt.CommonTable table : with.tables()) {
      scope.commonTables.add(new CommonTable(table, with.recursive(), scope, inference));
    }
    for (CommonTable table : scope.commonTables) {
      table.analyse();
    }
    return scope;
  }

  String name() {
    return syntax.name();
  }

  boolean isVisible() {
    return recursive || done;
  }

  Shape read() {
    analyse();
    readEarly |= !done;
    return summary == null ? Shape.unknown() : summary.instance();
  }

  private void analyse() {
    if (started) {
      return;
    }
    started = true;
    Summary found = walk();
    for (int round = 0; readEarly && summary != null; round++) {
      Summary wider = widen(summary, found, round);
      if (wider.equals(summary)) {
        break;
      }
      summary = wider;
      found = walk();
    }
    summary = found;
    done = true;
  }

  private Summary walk() {
    Shape rows = inference.queries.shape(syntax.body(), scope, this::seed);
    // That a write gives a row is one of the later proofs of non-null.
    boolean withheld = syntax.body().writes() && !inference.provesMore();
    return summarise(withheld ? rows.counted(false, rows.uniqueness()) : rows);
  }

  /** A recursive table starts as the rows of its first operand. */
  private void seed(Shape firstArm) {
    if (recursive && summary == null) {
      Summary first = summarise(firstArm);
      summary = widen(first, first, 0);
    }
  }

  private Summary summarise(Shape rows) {
    Shape shape = rows.renamed(syntax.columns());
    if (syntax.extended()) {
      List<Field> fields = new ArrayList<>(shape.fields());
      fields.add(Field.gap());
      shape = shape.with(fields);
    }
    return Summary.of(shape);
  }

  /** What holds of the rows of both. Each step can only lose knowledge, so the steps end. */
  private Summary widen(Summary before, Summary now, int round) {
    if (before.columns().size() != now.columns().size()) {
      return Summary.of(Shape.unknown());
    }
    List<Summary.Column> columns = new ArrayList<>();
    for (Summary.Column old : before.columns()) {
      Summary.Column found = now.columns().get(columns.size());
      columns.add(
          new Summary.Column(
              old.name(),
              old.role(),
              old.steady() && found.steady(),
              widen(old.content(), found.content(), round),
              old.present() && found.present(),
              old.items() && found.items(),
              false,
              List.of()));
    }
    return new Summary(columns, false, before.stable() && now.stable(), Uniqueness.NONE);
  }

  private Content widen(Content old, Content found, int round) {
    // Each walk builds its JSON of new facts, which would never compare equal.
    Content content =
        Union.of(List.of(old, found), Content.Route.PASSED, inference.dialect()).builtAs(null);
    SqlType type = content.type();
    if (type == null) {
      return content;
    }
    // Repeated arithmetic can add digits, overflow, or leave the calendar, without end.
    if (round > 0 && !Objects.equals(old.scale(), content.scale())) {
      content = content.typed(Union.unscaled(type));
    }
    boolean exact = content.isNumeric() && content.kind() != Kind.FLOAT;
    return content
        .in(content.form() == Content.Form.INEXACT ? content.form() : Content.Form.PLAIN)
        .sized(exact ? Content.Size.SMALL : Content.Size.ANY);
  }
}
