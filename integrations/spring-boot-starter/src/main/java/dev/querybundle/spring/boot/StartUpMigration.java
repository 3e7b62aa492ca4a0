package dev.querybundle.spring.boot;

import dev.querybundle.migration.Migrator;
import dev.querybundle.spring.MigratorCustomizer;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.sql.init.dependency.AbstractBeansOfTypeDatabaseInitializerDetector;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Migrates at start-up, before any bean that uses the database, unless another tool does. */
final class StartUpMigration implements InitializingBean {
  private static final Log LOG = LogFactory.getLog(StartUpMigration.class);

  private final Schemas schemas;
  private final ApplicationContext context;

  StartUpMigration(Schemas schemas, ApplicationContext context) {
    this.schemas = schemas;
    this.context = context;
  }

  @Override
  public void afterPropertiesSet() {
    List<MigratorCustomizer> customizers =
        context.getBeanProvider(MigratorCustomizer.class).orderedStream().toList();
    for (Migrator found : schemas.migrators(context)) {
      Migrator migrator = found;
      for (MigratorCustomizer customizer : customizers) {
        migrator = customizer.customize(migrator);
      }
      migrator.migrate(schemas.db()).forEach(applied -> LOG.info("Applied " + applied.script()));
    }
  }

  /** Throws if anything else would change the schema. It creates no bean, so nothing has yet. */
  static void refuseRivals(ApplicationContext context) {
    Binder properties = Binder.get(context.getEnvironment());
    if (hasBean(context, "org.flywaydb.core.Flyway")) {
      throw rival("Flyway", "spring.flyway.enabled=false");
    }
    if (hasBean(context, "liquibase.integration.spring.SpringLiquibase")) {
      throw rival("Liquibase", "spring.liquibase.enabled=false");
    }
    if (isSet(properties, "spring.sql.init.mode", "always")
        && hasSchemaScript(context, properties)) {
      throw rival("schema.sql", "spring.sql.init.mode=never");
    }
    if (isSet(properties, "spring.jpa.hibernate.ddl-auto", "create.*|update")) {
      throw rival("Hibernate", "spring.jpa.hibernate.ddl-auto=validate");
    }
  }

  private static boolean hasBean(ApplicationContext context, String className) {
    ClassLoader loader = context.getClassLoader();
    return ClassUtils.isPresent(className, loader)
        && context.getBeanNamesForType(ClassUtils.resolveClassName(className, loader), true, false)
                .length
            > 0;
  }

  private static boolean isSet(Binder properties, String name, String pattern) {
    return properties.bind(name, String.class).orElse("").matches("(?i)" + pattern);
  }

  private static boolean hasSchemaScript(ApplicationContext context, Binder properties) {
    String platform = properties.bind("spring.sql.init.platform", String.class).orElse("all");
    return properties
        .bind("spring.sql.init.schema-locations", Bindable.listOf(String.class))
        .map(locations -> !locations.isEmpty())
        .orElseGet(
            () ->
                Stream.of("schema", "schema-" + platform)
                    .anyMatch(name -> context.getResource("classpath:" + name + ".sql").exists()));
  }

  private static IllegalStateException rival(String tool, String switchedOff) {
    return new IllegalStateException(
        "querybundle.schema=migrate, but %s changes the schema too. Set querybundle.schema=verify, or %s"
            .formatted(tool, switchedOff));
  }

  /** Has Boot start it before JDBC, JPA and {@code data.sql}. */
  static final class Detector extends AbstractBeansOfTypeDatabaseInitializerDetector {
    @Override
    protected Set<Class<?>> getDatabaseInitializerBeanTypes() {
      return Set.of(StartUpMigration.class);
    }
  }
}
