package dev.querybundle.spring.boot;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The health indicator {@code querybundle}. Boot 4 has moved the types that it needs. */
@AutoConfiguration(after = QueryBundleAutoConfiguration.class)
@ConditionalOnBean(Schemas.class)
@ConditionalOnExpression(
    "${management.health.querybundle.enabled:${management.health.defaults.enabled:true}}")
public final class QueryBundleHealthAutoConfiguration {
  QueryBundleHealthAutoConfiguration() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(org.springframework.boot.actuate.health.HealthIndicator.class)
  static final class Boot3 {
    @Bean
    org.springframework.boot.actuate.health.HealthIndicator querybundleHealthIndicator(
        Schemas schemas, QueryBundleProperties properties) {
      return new org.springframework.boot.actuate.health.AbstractHealthIndicator() {
        @Override
        protected void doHealthCheck(
            org.springframework.boot.actuate.health.Health.Builder health) {
          DatabaseHealth found = DatabaseHealth.check(schemas, properties);
          health.status(found.up() ? "UP" : "DOWN").withDetails(found.details());
        }
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(org.springframework.boot.health.contributor.HealthIndicator.class)
  @ConditionalOnMissingClass("org.springframework.boot.actuate.health.HealthIndicator")
  static final class Boot4 {
    @Bean
    org.springframework.boot.health.contributor.HealthIndicator querybundleHealthIndicator(
        Schemas schemas, QueryBundleProperties properties) {
      return new org.springframework.boot.health.contributor.AbstractHealthIndicator() {
        @Override
        protected void doHealthCheck(
            org.springframework.boot.health.contributor.Health.Builder health) {
          DatabaseHealth found = DatabaseHealth.check(schemas, properties);
          health.status(found.up() ? "UP" : "DOWN").withDetails(found.details());
        }
      };
    }
  }
}
