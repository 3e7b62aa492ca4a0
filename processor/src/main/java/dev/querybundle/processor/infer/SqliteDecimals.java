package dev.querybundle.processor.infer;

import dev.querybundle.processor.analysis.Analysis;
import dev.querybundle.processor.catalog.Relation;
import dev.querybundle.processor.catalog.SqlType;
import dev.querybundle.spi.Kind;
import dev.querybundle.spi.Statement;
import dev.querybundle.spi.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a statement needs help for SQLite to treat decimals as PostgreSQL does. SQLite holds
 * one as a double, or as an integer when it is whole, and takes no notice of a column's scale.
 */
final class SqliteDecimals {

  private final Set<Analysis.Store> stores = new LinkedHashSet<>();
  private final Set<Integer> divisions = new TreeSet<>();

  void stored(Content content, Relation table, Relation.Attribute column, @Nullable SqlType type) {
    Integer scale = type == null ? null : scaleFor(content, type.type());
    if (scale != null && !fits(content, scale)) {
      List<Relation.Attribute> implied =
          table.columns().stream().filter(each -> !each.hidden() && !each.generated()).toList();
      stores.add(
          new Analysis.Store(
              new Statement.Rounding(
                  table.name(), column.name(), scale, implied.indexOf(column), implied.size()),
              parameterOf(content)));
    }
  }

  /** A fraction that is merely passed on to an integer column may be declared, and read, as one. */
  private static @Nullable Integer scaleFor(Content content, Type column) {
    boolean computedFraction =
        (content.kind() == Kind.DECIMAL || content.kind() == Kind.FLOAT)
            && content.origins().isEmpty()
            && content.literal() == null
            && content.flows().stream().allMatch(flow -> flow.route() == Content.Route.COMPUTED);
    return column.kind() == Kind.INTEGER && computedFraction ? Integer.valueOf(0) : column.scale();
  }

  private static int parameterOf(Content content) {
    Content.Flow only = content.flows().size() == 1 ? content.flows().iterator().next() : null;
    return only != null && only.route() == Content.Route.DIRECT ? only.parameter().index() : -1;
  }

  /** Notes the offset of a division whose result is a decimal. Without help, 5.00 / 2 is 2. */
  void divided(int offset) {
    divisions.add(offset);
  }

  /** Call it when the statement has been walked. */
  Analysis.Decimals result(Parameters parameters) {
    return new Analysis.Decimals(
        List.copyOf(stores), List.copyOf(divisions), parameters.onlyStoredSoFar());
  }

  private static boolean fits(Content content, int scale) {
    Integer own = content.scale();
    return content.flows().isEmpty()
        && (content.isOpen()
            || (own != null
                && own <= scale
                && (content.literal() != null || content.kind() == Kind.INTEGER)));
  }
}
