package dev.querybundle.spring.boot;

import java.util.List;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.ConversionService;
import org.springframework.data.web.PageableHandlerMethodArgumentResolver;
import org.springframework.data.web.config.EnableSpringDataWebSupport;
import org.springframework.format.FormatterRegistry;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Lets Spring MVC bind ids, enums and pages, and answer a bad parameter with status 400. */
@AutoConfiguration(
    afterName = {
      "org.springframework.boot.autoconfigure.data.web.SpringDataWebAutoConfiguration",
      "org.springframework.boot.data.autoconfigure.web.DataWebAutoConfiguration"
    })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(WebMvcConfigurer.class)
public final class QueryBundleWebAutoConfiguration implements WebMvcConfigurer {
  QueryBundleWebAutoConfiguration() {}

  @Override
  public void addFormatters(FormatterRegistry registry) {
    registry.addConverter(new LabelConverter((ConversionService) registry));
  }

  @Override
  public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
    resolvers.add(new RequestErrors());
  }

  /** Boot 4 binds a {@code Pageable} only where one of its own data starters is present. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnMissingBean(PageableHandlerMethodArgumentResolver.class)
  @EnableSpringDataWebSupport
  static final class Pageables {}
}
