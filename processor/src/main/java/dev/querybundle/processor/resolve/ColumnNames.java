package dev.querybundle.processor.resolve;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.analysis.Analysis.Output;
import dev.querybundle.processor.model.JavaNames;
import dev.querybundle.processor.probe.Answer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a bundle calls the columns of one answer.
 *
 * @param invented whether columns that share a name, or have none, get one
 * @param ofChildren the names such as {@code t.*} and {@code t.id} that children give. Their
 *     columns are called {@code t.id}
 */
record ColumnNames(boolean invented, List<String> ofChildren) {
  List<String> of(Answer answer) {
    List<Output> columns = answer.analysis().columns();
    List<String> plain = columns.stream().map(column -> plain(column, columns)).toList();
    if (!invented) {
      return plain;
    }
    List<String> names = new ArrayList<>(plain);
    Map<String, List<Integer>> alike =
        IntStream.range(0, columns.size())
            .boxed()
            .filter(i -> tableOf(columns.get(i), columns).isEmpty())
            .collect(
                Collectors.groupingBy(
                    i -> JavaNames.essence(plain.get(i)), LinkedHashMap::new, Collectors.toList()));
    Set<String> taken = new HashSet<>(alike.keySet());
    alike.forEach(
        (essence, group) -> {
          if (group.size() > 1) {
            taken.remove(essence);
            for (int i : group) {
              Analysis.Source source = columns.get(i).source();
              boolean selfJoin =
                  group.stream()
                      .map(other -> columns.get(other).source())
                      .anyMatch(
                          other ->
                              other.table().equals(source.table())
                                  && !other.alias().equals(source.alias()));
              String prefix =
                  selfJoin || source.table().isEmpty() ? source.alias() : source.table();
              names.set(
                  i, unique(prefix.isEmpty() ? plain.get(i) : prefix + "_" + plain.get(i), taken));
            }
          }
        });
    return names;
  }

  /**
   * The table under which a child takes a column, if one does. Where {@code t.*} is selected, that
   * name stands for just the star's columns.
   */
  Optional<String> tableOf(Output column, List<Output> all) {
    String alias = column.source().alias();
    for (String name : alias.isEmpty() ? List.<String>of() : ofChildren) {
      if ((name.equalsIgnoreCase(alias + ".*")
              || name.equalsIgnoreCase(alias + "." + column.name()))
          && (column.source().starred()
              || all.stream()
                  .noneMatch(
                      other -> other.source().starred() && other.source().alias().equals(alias)))) {
        return Optional.of(name.substring(0, alias.length()));
      }
    }
    return Optional.empty();
  }

  private String plain(Output column, List<Output> all) {
    Analysis.Source source = column.source();
    if (invented && source.unnamed()) {
      return !source.function().isEmpty()
          ? source.function()
          : column.name().matches("[\\p{L}_][\\p{L}\\p{N}_]*") ? column.name() : "column";
    }
    return tableOf(column, all).map(table -> table + "." + column.name()).orElse(column.name());
  }

  private static String unique(String stem, Set<String> taken) {
    String name = stem;
    for (int n = 2; !taken.add(JavaNames.essence(name)); n++) {
      name = stem + "_" + n;
    }
    return name;
  }
}
