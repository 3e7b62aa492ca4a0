package dev.querybundle.spring.boot;

import dev.querybundle.Bundle;
import dev.querybundle.Db;
import dev.querybundle.migration.Migrator;
import dev.querybundle.migration.Verification;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.env.Environment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A package that has a bundle, known by the names and shapes of its generated classes, since their
 * annotation is not kept at run time.
 */
record BundlePackage(String name, @Nullable ClassLoader loader) {
  /** The bundles in and under the configured packages, or else the application's. */
  static List<BundlePackage> find(
      BeanFactory beans, Environment environment, @Nullable ClassLoader loader) {
    List<String> roots =
        Binder.get(environment)
            .bind(QueryBundleProperties.PREFIX + ".packages", Bindable.listOf(String.class))
            .orElseGet(
                () ->
                    AutoConfigurationPackages.has(beans)
                        ? AutoConfigurationPackages.get(beans)
                        : List.of());
    return roots.stream()
        .flatMap(root -> classes(root, "**/Queries.class", false, loader))
        .map(queries -> new BundlePackage(ClassUtils.getPackageName(queries), loader))
        .filter(BundlePackage::hasBundle)
        .distinct()
        .sorted(Comparator.comparing(BundlePackage::name))
        .toList();
  }

  private static Stream<String> classes(
      String root, String pattern, boolean interfaces, @Nullable ClassLoader loader) {
    ClassPathScanningCandidateComponentProvider scanner =
        new ClassPathScanningCandidateComponentProvider(false) {
          @Override
          protected boolean isCandidateComponent(AnnotatedBeanDefinition found) {
            return found.getMetadata().isInterface() == interfaces
                && !found.getMetadata().hasEnclosingClass();
          }
        };
    scanner.setResourceLoader(new DefaultResourceLoader(loader));
    scanner.setResourcePattern(pattern);
    scanner.addIncludeFilter((reader, readers) -> true);
    return scanner.findCandidateComponents(root).stream()
        .map(found -> Objects.requireNonNull(found.getBeanClassName()));
  }

  boolean hasBundle() {
    return bundle().isPresent();
  }

  private Optional<Bundle> bundle() {
    return load("Queries")
        .map(queries -> ReflectionUtils.findField(queries, "BUNDLE", Bundle.class))
        .map(field -> (Bundle) ReflectionUtils.getField(field, null));
  }

  /** The interface that {@code $interface} names, if there is one. */
  List<Class<?>> interfaces() {
    return classes(name, "*.class", true, loader)
        .<Class<?>>map(found -> ClassUtils.resolveClassName(found, loader))
        .filter(type -> staticMethod(type, "on", type, Db.class).isPresent())
        .toList();
  }

  /** Verifies the whole schema, or only what this package's queries need of it. */
  Optional<Verification> verify(Db db, boolean onlyNeeds) {
    // Verifying runs no step, so the application need not have them.
    return migrator(
            steps ->
                Proxy.newProxyInstance(
                    loader, new Class<?>[] {steps}, (proxy, step, arguments) -> null))
        .map(migrator -> onlyNeeds ? migrator.forQueries(bundle().orElseThrow()) : migrator)
        .map(migrator -> migrator.verify(db));
  }

  /** Empty without a schema. One with data steps is given an instance of their interface. */
  Optional<Migrator> migrator(Function<Class<?>, Object> instances) {
    Class<?>[] steps = load("Schema$Steps").stream().toArray(Class<?>[]::new);
    return load("Schema")
        .flatMap(schema -> staticMethod(schema, "migrator", Migrator.class, steps))
        .map(
            method ->
                (Migrator)
                    ReflectionUtils.invokeMethod(
                        method, null, Stream.of(steps).map(instances).toArray()));
  }

  private Optional<Class<?>> load(String simpleName) {
    String className = name + "." + simpleName;
    return ClassUtils.isPresent(className, loader)
        ? Optional.of(ClassUtils.resolveClassName(className, loader))
        : Optional.empty();
  }

  private static Optional<Method> staticMethod(
      Class<?> type, String name, Class<?> returns, Class<?>... parameters) {
    return Optional.ofNullable(ClassUtils.getStaticMethod(type, name, parameters))
        .filter(method -> method.getReturnType() == returns);
  }
}
