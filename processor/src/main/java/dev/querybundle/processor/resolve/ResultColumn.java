package dev.querybundle.processor.resolve;

import dev.querybundle.processor.model.ValueType;
import dev.querybundle.processor.probe.Answer;
import dev.querybundle.processor.report.Place;
import dev.querybundle.spi.Column;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A column of a query's result.
 *
 * @param positions where it stands in each answer, or -1
 * @param declared whether {@code returns} gives its type, and so whether it may be null
 */
record ResultColumn(
    String name,
    Place place,
    ValueType type,
    boolean nullable,
    boolean guaranteed,
    boolean declared,
    List<Integer> positions) {
  ResultColumn orNull(boolean mayBeNull) {
    return new ResultColumn(name, place, type, mayBeNull, guaranteed, declared, positions);
  }

  Column toColumn() {
    return new Column(name, type.type(), nullable, guaranteed);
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
        .mapToObj(i -> answers.get(i).analysis().columns().get(positions.get(i)).name())
        .toList();
  }
}
