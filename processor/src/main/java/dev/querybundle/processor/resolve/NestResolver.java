package dev.querybundle.processor.resolve;

import dev.querybundle.internal.sql.Names;
import dev.querybundle.internal.sql.Suggestion;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.read.Definition.Level;
import dev.querybundle.processor.read.Json;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Report;
import dev.querybundle.spi.Nest;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Assigns a query's columns to the levels of its nested result. */
final class NestResolver {
  private static final int MOST_CHILDREN = 50;

  private final List<ResultColumn> columns;
  private final Report report;
  private final Set<Integer> shownByChildren = new HashSet<>();
  private final Set<Integer> childKeys = new HashSet<>();
  private int childCount;

  private NestResolver(List<ResultColumn> columns, Report report) {
    this.columns = columns;
    this.report = report;
  }

  /** The root level, which has no children if the result is flat. */
  static Nest resolve(Level root, List<ResultColumn> columns, Report report) {
    return new NestResolver(columns, report).root(root);
  }

  private Nest root(Level root) {
    List<Nest> children = root.children().stream().map(this::child).toList();
    List<Integer> key = indexes(root.key(), "key");
    if (root.key().isEmpty() && holdsList(children)) {
      refuse(
          root.name(),
          "a result that holds a list needs \"key\": the columns that tell its parents apart");
    } else if (!root.key().isEmpty() && children.isEmpty()) {
      refuse(root.key().get(0), "\"key\" means nothing without \"nest\"; remove it");
    }
    List<Integer> own =
        IntStream.range(0, columns.size())
            .filter(
                index ->
                    key.contains(index)
                        || !(shownByChildren.contains(index) || childKeys.contains(index)))
            .boxed()
            .toList();
    return new Nest("", true, key, own, children);
  }

  private Nest child(Level level) {
    if (++childCount == MOST_CHILDREN + 1) {
      report.add(
          Message.LIMIT,
          level.name().place(),
          "the number of children",
          String.valueOf(MOST_CHILDREN));
    }
    boolean always = level.count() == Level.Count.ONE;
    if (level.key().isEmpty() && !always) {
      refuse(
          level.name(),
          "\""
              + level.name().value()
              + "\" needs \"key\": the columns that tell its rows apart, of which the first is null only where there is no child");
    }
    List<Integer> key = indexes(level.key(), "key");
    List<Integer> shown = indexes(level.columns(), Names.lower(level.count().name()));
    childKeys.addAll(key);
    if (level.scalar()
        && (shown.size() != 1
            || level.row() != null
            || !level.children().isEmpty()
            || always
            || columns.get(shown.get(0)).type().javaType(false).dimensions() > 1)) {
      refuse(
          level.name(),
          "\"scalar\" needs exactly one column in \"list\" or \"optional\", and no \"row\" or \"nest\"");
    }
    for (int index : shown) {
      if (!shownByChildren.add(index)) {
        refuse(
            level.name(),
            "the column \""
                + columns.get(index).name()
                + "\" belongs to two children; select it twice, under two names");
      }
    }
    return new Nest(
        level.name().value(),
        level.many(),
        always ? List.of() : key,
        shown,
        level.children().stream().map(this::child).toList(),
        level.scalar());
  }

  static boolean holdsList(List<Nest> children) {
    return children.stream().anyMatch(child -> child.many() || holdsList(child.children()));
  }

  private List<Integer> indexes(List<Json.Text> wanted, String key) {
    List<String> names = columns.stream().map(ResultColumn::name).toList();
    Set<Integer> indexes = new LinkedHashSet<>();
    for (Json.Text name : wanted) {
      int index = Analysis.indexOfColumn(names, name.value());
      List<Integer> whole =
          IntStream.range(0, columns.size())
              .filter(
                  i ->
                      (columns.get(i).table() + ".*").equalsIgnoreCase(name.value())
                          || columns.get(i).qualified().equalsIgnoreCase(name.value()))
              .boxed()
              .toList();
      if (index >= 0) {
        indexes.add(index);
      } else if (!whole.isEmpty()) {
        indexes.addAll(whole);
      } else {
        String hint = Suggestion.hint(name.value(), names);
        report.add(Message.MISSING_RETURNED_COLUMN, name.place(), key, name.value(), hint);
      }
    }
    return List.copyOf(indexes);
  }

  private void refuse(Json.Text at, String why) {
    report.add(Message.BAD_NEST, at.place(), why);
  }
}
