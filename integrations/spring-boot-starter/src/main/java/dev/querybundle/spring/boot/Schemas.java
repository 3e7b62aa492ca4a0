package dev.querybundle.spring.boot;

import dev.querybundle.Db;
import dev.querybundle.migration.Migrator;
import dev.querybundle.migration.Verification;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/** The schemas of the application's bundles, on its database. */
final class Schemas {
  private final List<BundlePackage> bundles;
  private final Db db;

  /** On connections of its own, which no transaction of Spring's holds. */
  Schemas(
      List<BundlePackage> bundles, DataSource dataSource, Db.@Nullable ConnectionHook onConnect) {
    this.bundles = bundles;
    this.db = onConnect == null ? Db.of(dataSource) : Db.of(dataSource, onConnect);
  }

  Db db() {
    return db;
  }

  List<Verification> verify(Db view, boolean onlyNeeds) {
    return some(
        bundles.stream().flatMap(bundle -> bundle.verify(view, onlyNeeds).stream()).toList());
  }

  List<Migrator> migrators(BeanFactory beans) {
    return some(
        bundles.stream().flatMap(bundle -> bundle.migrator(beans::getBean).stream()).toList());
  }

  private static <T> List<T> some(List<T> found) {
    if (found.isEmpty()) {
      throw new IllegalStateException(
          "querybundle.schema is set, but no bundle with a schema was found; name the schema in"
              + " @QueryBundle, and the package in querybundle.packages if it is outside the application's");
    }
    return found;
  }
}
