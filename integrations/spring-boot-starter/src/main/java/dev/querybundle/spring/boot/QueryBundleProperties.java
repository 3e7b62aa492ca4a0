package dev.querybundle.spring.boot;

import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The starter's properties.
 *
 * @param schema What to do with each bundle's schema at start-up.
 * @param translateExceptions Whether failures are Spring's DataAccessExceptions, with a
 *     QueryException as the cause.
 * @param packages Packages in and under which bundles are found. By default, those of the
 *     application.
 */
@ConfigurationProperties(QueryBundleProperties.PREFIX)
public record QueryBundleProperties(
    @DefaultValue("none") SchemaAction schema,
    @DefaultValue("true") boolean translateExceptions,
    @DefaultValue List<String> packages) {
  static final String PREFIX = "querybundle";

  /** What start-up does with a schema. */
  public enum SchemaAction {
    /** Nothing. */
    NONE,
    /** Fails unless the database fits what was compiled, once other tools have migrated it. */
    VERIFY,
    /** The same, for only what the queries need, so that an old release can restart. */
    COMPATIBLE,
    /** Applies the pending migrations. */
    MIGRATE
  }
}
