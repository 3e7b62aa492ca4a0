package dev.querybundle.internal.json;

import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Sql;
import java.util.ArrayList;
import java.util.List;

/** Finds the parameters that a query's SQL holds. Any other is only read by an {@code enumif}. */
final class SqlUses {
  private SqlUses() {}

  /** Their names, in order of first appearance. */
  static List<String> of(Query query) {
    List<Parameter> uses = new ArrayList<>();
    query.plans().forEach(plan -> plan.statements().forEach(each -> collect(each.parts(), uses)));
    return uses.stream().map(Parameter::name).distinct().toList();
  }

  private static void collect(List<Sql> parts, List<Parameter> uses) {
    for (Sql part : parts) {
      if (part instanceof Sql.Text text) {
        uses.addAll(text.values());
      } else if (part instanceof Sql.In in) {
        uses.add(in.list());
      } else if (part instanceof Sql.Items items) {
        uses.add(items.list());
      } else if (part instanceof Sql.Words words) {
        uses.add(words.parameter());
      } else if (part instanceof Sql.Fragment fragment) {
        fragment.when().stream().filter(Parameter::isFlag).forEach(uses::add);
        collect(fragment.body(), uses);
      } else if (part instanceof Sql.IfAny choice) {
        collect(choice.body(), uses);
        collect(choice.otherwise(), uses);
      } else if (part instanceof Sql.Commas commas) {
        commas.items().forEach(item -> collect(item, uses));
      }
    }
  }
}
