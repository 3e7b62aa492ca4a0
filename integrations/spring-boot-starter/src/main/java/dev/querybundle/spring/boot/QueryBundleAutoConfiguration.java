package dev.querybundle.spring.boot;

import dev.querybundle.Converter;
import dev.querybundle.Db;
import dev.querybundle.QueryListener;
import dev.querybundle.migration.Verification;
import dev.querybundle.spring.SpringTransactions;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.sql.init.dependency.DatabaseInitializationDependencyConfigurer;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.util.function.SingletonSupplier;

/** A {@link Db} on the primary data source, each bundle's interface, and the work at start-up. */
@AutoConfiguration(
    afterName = {
      "org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration",
      "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration"
    })
@ConditionalOnSingleCandidate(DataSource.class)
@EnableConfigurationProperties(QueryBundleProperties.class)
@Import({DatabaseInitializationDependencyConfigurer.class, InterfaceBeans.class})
public final class QueryBundleAutoConfiguration {
  QueryBundleAutoConfiguration() {}

  @Bean
  @ConditionalOnMissingBean
  @DependsOnDatabaseInitialization
  Db queryBundleDb(
      DataSource dataSource,
      QueryBundleProperties properties,
      ObjectProvider<PlatformTransactionManager> managers,
      ObjectProvider<Db.ConnectionHook> hook,
      ObjectProvider<Converter<?, ?>> converters,
      ObjectProvider<QueryListener> listeners,
      ObjectProvider<ObservationRegistry> registry) {
    // The primary one comes first, as it does for @Transactional.
    List<PlatformTransactionManager> all =
        Stream.concat(Stream.ofNullable(managers.getIfUnique()), managers.orderedStream())
            .distinct()
            .toList();
    SpringTransactions transactions =
        new SpringTransactions(dataSource, all, properties.translateExceptions());
    Db.ConnectionHook onConnect = hook.getIfAvailable();
    Db db = onConnect == null ? transactions.db() : transactions.db(onConnect);
    for (Converter<?, ?> converter : converters.orderedStream().toList()) {
      db = db.withConverter(converter);
    }
    for (QueryListener listener : listeners.orderedStream().toList()) {
      db = db.withListener(listener);
    }
    return db.withListener(
        new QueryObservations(
            SingletonSupplier.of(() -> registry.getIfUnique(() -> ObservationRegistry.NOOP))));
  }

  @Bean
  @Lazy
  Schemas queryBundleSchemas(
      DataSource dataSource, ObjectProvider<Db.ConnectionHook> hook, ApplicationContext context) {
    return new Schemas(
        BundlePackage.find(
            context.getAutowireCapableBeanFactory(),
            context.getEnvironment(),
            context.getClassLoader()),
        dataSource,
        hook.getIfAvailable());
  }

  @Bean
  @ConditionalOnProperty(name = "querybundle.schema", havingValue = "migrate")
  static BeanFactoryPostProcessor queryBundleSoleMigrator(ApplicationContext context) {
    return beans -> StartUpMigration.refuseRivals(context);
  }

  @Bean
  @Lazy(false)
  @ConditionalOnProperty(name = "querybundle.schema", havingValue = "migrate")
  StartUpMigration queryBundleMigration(Schemas schemas, ApplicationContext context) {
    return new StartUpMigration(schemas, context);
  }

  @Bean
  @Lazy(false)
  @DependsOnDatabaseInitialization
  @ConditionalOnProperty(name = "querybundle.schema", havingValue = "verify")
  InitializingBean queryBundleVerification(Schemas schemas) {
    return () ->
        schemas.verify(schemas.db(), /* onlyNeeds= */ false).forEach(Verification::requireFit);
  }

  @Bean
  @Lazy(false)
  @DependsOnDatabaseInitialization
  @ConditionalOnProperty(name = "querybundle.schema", havingValue = "compatible")
  InitializingBean queryBundleCompatibility(Schemas schemas) {
    return () ->
        schemas.verify(schemas.db(), /* onlyNeeds= */ true).forEach(Verification::requireFit);
  }
}
