package dev.querybundle.processor.infer;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a statement needs help for SQLite to treat decimals as PostgreSQL does. SQLite holds
 * one as a double, or as an integer when it is whole, and takes no notice of a column's scale.
 */
final class SqliteDecimals {
  private record Store(Content content, Statement.Rounding rounding) {}

  private final List<Store> stores = new ArrayList<>();
  private final Set<Integer> divisions = new TreeSet<>();

  void stored(Content content, Relation table, Relation.Attribute column, @Nullable SqlType type) {
    Integer scale = type == null ? null : type.type().scale();
    if (scale != null) {
      List<Relation.Attribute> implied =
          table.columns().stream().filter(each -> !each.hidden() && !each.generated()).toList();
      stores.add(
          new Store(
              content,
              new Statement.Rounding(
                  table.name(), column.name(), scale, implied.indexOf(column), implied.size())));
    }
  }

  /** Notes the offset of a division whose result is a decimal. Without help, 5.00 / 2 is 2. */
  void divided(int offset) {
    divisions.add(offset);
  }

  /** Call it when the parameters' types are settled. */
  Analysis.Decimals result(Parameters parameters) {
    return new Analysis.Decimals(
        stores.stream()
            .filter(store -> !fits(store.content(), store.rounding().scale(), parameters))
            .map(Store::rounding)
            .distinct()
            .toList(),
        List.copyOf(divisions));
  }

  private static boolean fits(Content content, int scale, Parameters parameters) {
    if (!content.flows().isEmpty()) {
      return content.flows().stream()
          .allMatch(
              flow ->
                  flow.route() == Content.Route.DIRECT
                      && parameters.fitsScale(flow.parameter(), scale));
    }
    Integer own = content.scale();
    return content.isOpen()
        || (own != null
            && own <= scale
            && (content.literal() != null || content.kind() == Kind.INTEGER));
  }
}
