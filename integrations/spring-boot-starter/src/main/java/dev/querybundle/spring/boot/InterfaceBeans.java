package dev.querybundle.spring.boot;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/** Defines a bean of each bundle's interface, unless the application has one. */
final class InterfaceBeans implements ImportBeanDefinitionRegistrar {
  private final ListableBeanFactory beans;
  private final Environment environment;
  private final ClassLoader loader;

  InterfaceBeans(BeanFactory beans, Environment environment, ClassLoader loader) {
    this.beans = (ListableBeanFactory) beans;
    this.environment = environment;
    this.loader = loader;
  }

  @Override
  public void registerBeanDefinitions(
      AnnotationMetadata importer, BeanDefinitionRegistry registry) {
    BundlePackage.find(beans, environment, loader).stream()
        .flatMap(bundle -> bundle.interfaces().stream())
        .filter(type -> beans.getBeanNamesForType(type, true, false).length == 0)
        .forEach(type -> define(type, registry));
  }

  private static void define(Class<?> type, BeanDefinitionRegistry registry) {
    RootBeanDefinition definition = new RootBeanDefinition(type);
    definition.setTargetType(type);
    definition.setFactoryMethodName("on");
    definition.setAutowireMode(RootBeanDefinition.AUTOWIRE_CONSTRUCTOR);
    String name = ClassUtils.getShortNameAsProperty(type);
    registry.registerBeanDefinition(
        registry.isBeanNameInUse(name) ? type.getName() : name, definition);
  }
}
