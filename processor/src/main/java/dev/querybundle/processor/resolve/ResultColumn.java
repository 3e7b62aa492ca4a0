package dev.querybundle.processor.resolve;

import dev.querybundle.Dialect;
import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Probe;
import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.report.Place;
import dev.querybundle.spi.Column;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A column of a query's result.
 *
 * @param table the child's whole table that gave it, which its name then starts with; else empty
 * @param qualified its label, after the alias of the table that it is read from
 * @param positions where it stands in each answer, or -1
 * @param declared whether {@code returns} gives its type, and so whether it may be null
 * @param members if it holds children as JSON, an object's members or a list's one item; else empty
 */
record ResultColumn(
    String name,
    String table,
    String qualified,
    Place place,
    ValueType type,
    boolean nullable,
    boolean guaranteed,
    boolean declared,
    List<Integer> positions,
    List<ResultColumn> members) {
  ResultColumn(
      String name,
      String table,
      Place place,
      ValueType type,
      boolean nullable,
      boolean guaranteed,
      boolean declared,
      List<Integer> positions) {
    this(name, table, "", place, type, nullable, guaranteed, declared, positions, List.of());
  }

  ResultColumn orNull(boolean mayBeNull) {
    return new ResultColumn(
        name, table, qualified, place, type, mayBeNull, guaranteed, declared, positions, members);
  }

  /** Its name inside its own level of the result. */
  String shownName() {
    return name.substring(table.isEmpty() ? 0 : table.length() + 1);
  }

  /** Whether the runtime would find it by its name, as it must where positions may shift. */
  boolean isFoundByName(List<Answer> answers, Dialect dialect) {
    return IntStream.range(0, answers.size())
        .filter(i -> answers.get(i).dialect() == dialect && positions.get(i) >= 0)
        .allMatch(
            i -> Analysis.indexOfColumn(labels(answers.get(i)), shownName()) == positions.get(i));
  }

  private static List<String> labels(Answer answer) {
    return answer.analysis().columns().stream().map(Analysis.Output::name).toList();
  }

  Column toColumn() {
    return new Column(shownName(), type.type(), nullable, guaranteed);
  }

  /** Whether any of these answers, which are to the same variants as its own, lets it be null. */
  boolean isNullableIn(List<Answer> answers) {
    return IntStream.range(0, answers.size())
        .anyMatch(
            i ->
                positions.get(i) < 0
                    || answers.get(i).analysis().columns().get(positions.get(i)).nullable());
  }

  /** What each of its answers calls it. */
  List<String> labelsIn(List<Answer> answers) {
    return IntStream.range(0, answers.size())
        .mapToObj(i -> Probe.labelOf(labels(answers.get(i)), positions.get(i)))
        .toList();
  }
}
