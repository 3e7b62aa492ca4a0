package dev.querybundle.internal.json;

import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Query;
import dev.querybundle.spi.Sql;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the parameters that a query's SQL holds. Any other is only read by an {@code enumif}. */
final class SqlUses {
  private final Set<String> names = new LinkedHashSet<>();

  private SqlUses() {}

  /** Their names, in order of first appearance. */
  static Set<String> of(Query query) {
    SqlUses uses = new SqlUses();
    query.plans().forEach(plan -> plan.statements().forEach(each -> uses.visit(each.parts())));
    return uses.names;
  }

  private void visit(List<Sql> parts) {
    for (Sql part : parts) {
      if (part instanceof Sql.Text text) {
        text.values().forEach(this::add);
      } else if (part instanceof Sql.In in) {
        add(in.list());
      } else if (part instanceof Sql.Items items) {
        add(items.list());
      } else if (part instanceof Sql.Words words) {
        add(words.parameter());
      } else if (part instanceof Sql.Fragment fragment) {
        visit(fragment.body());
      } else if (part instanceof Sql.IfAny choice) {
        visit(choice.body());
        visit(choice.otherwise());
      } else if (part instanceof Sql.Commas commas) {
        commas.items().forEach(this::visit);
      }
    }
  }

  private void add(Parameter parameter) {
    names.add(parameter.name());
  }
}
