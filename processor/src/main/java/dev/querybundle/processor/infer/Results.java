package dev.querybundle.processor.infer;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.processor.engine.Checker;
import dev.querybundle.processor.infer.function.FunctionSignature;
import dev.querybundle.processor.infer.function.PragmaColumns;
import dev.querybundle.processor.syntax.Stmt;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Matches the inferred result columns of a statement with those that the database reports. */
final class Results {
  private Results() {}

  static List<Analysis.Output> of(
      Shape shape, Checker.Accepted accepted, Probe probe, Dialect dialect) {
    List<String> names = accepted.columnNames();
    List<Field> fields = aligned(shape, names.size());
    String assumedPresent = probe.assumedPresent();
    Knowledge known = Knowledge.of(shape.row());
    int assumed = assumedPresent == null ? -1 : Probe.positionOf(names, assumedPresent);
    if (assumed >= 0) {
      known = known.and(fields.get(assumed).value().present());
    }
    List<Analysis.Output> outputs = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Value value = fields.get(i).value();
      Content content = value.content();
      // A bare NULL, and a parameter of which nothing is known, are strings.
      SqlType type = content.isOpen() ? Content.STRING.type() : content.type();
      if (!accepted.columnTypes().isEmpty()) {
        boolean items = value.items() != null && known.and(value.present()).proves(value.items());
        type = refined(accepted.columnTypes().get(i), content, items);
        type = probe.detail() == Probe.Detail.FULL ? withDimensions(type, content) : type;
      }
      outputs.add(
          new Analysis.Output(
              names.get(i),
              type,
              !known.proves(value.present()),
              content.guaranteed() && accepted.columnTypes().isEmpty(),
              List.copyOf(content.origins()),
              probe.detail() == Probe.Detail.BASIC
                  ? Analysis.Source.UNKNOWN
                  : fields.get(i).source(),
              new JsonOutputs(dialect).ofColumn(value, type, known)));
    }
    return outputs;
  }

  /** The rows of a pragma, of EXPLAIN or of SHOW, which only their labels describe. */
  static Shape ofCommand(Stmt.Command command, Checker.Accepted accepted, Dialect dialect) {
    List<String> names = accepted.columnNames();
    boolean report = Set.of("explain", "show").contains(command.verb()) && names.size() == 1;
    List<Field> fields = new ArrayList<>();
    for (String name : names) {
      FunctionSignature column =
          dialect == Dialect.SQLITE ? PragmaColumns.column(name, names) : null;
      boolean present = column == null ? report : column.nulls() == Nulls.NEVER;
      Content content = column == null ? Content.UNKNOWN : column.result();
      fields.add(Field.of(name, new Value(content, present ? Fact.always() : new Fact())));
    }
    return new Shape(fields, new Fact(), false, true);
  }

  private static SqlType withDimensions(SqlType exact, Content inferred) {
    Type item = inferred.type() == null ? null : inferred.type().type().item();
    return item != null && item.item() != null && exact.type().item() != null
        ? new SqlType(Type.arrayOf(exact.type()), exact.name(), exact.storedAsText())
        : exact;
  }

  /** PostgreSQL's exact type, with what it does not track: a computed scale, and null items. */
  static SqlType refined(SqlType exact, Content inferred, boolean itemsPresent) {
    Type type = exact.type();
    Integer scale = inferred.kind() == Kind.DECIMAL ? inferred.scale() : null;
    if (type.kind() == Kind.DECIMAL && type.scale() == null && scale != null) {
      type = Type.decimal(scale);
    } else if (type.item() != null && itemsPresent) {
      type = Type.arrayOf(type.item());
    }
    return new SqlType(type, exact.name(), exact.storedAsText());
  }

  /**
   * The fields before the first gap count from the left, and those after the last from the right.
   */
  private static List<Field> aligned(Shape shape, int count) {
    List<Field> fields = shape.fields();
    int leading = shape.placed();
    int trailing = 0;
    while (shape.hasGap() && !fields.get(fields.size() - 1 - trailing).isGap()) {
      trailing++;
    }
    boolean fits = shape.hasGap() ? leading + trailing <= count : leading == count;
    // The columns in between have a source only if they all come from one gap.
    Field between =
        fits && leading + trailing + 1 == fields.size()
            ? Field.gap().from(fields.get(leading).source())
            : Field.gap();
    List<Field> aligned = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int index = i < leading ? i : i >= count - trailing ? fields.size() - (count - i) : -1;
      aligned.add(fits && index >= 0 ? fields.get(index) : between);
    }
    return aligned;
  }
}
