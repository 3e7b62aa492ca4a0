package dev.querybundle.processor.apt;

import com.google.auto.service.AutoService;
import dev.querybundle.spi.Generated;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/**
 * Claims Jackson's annotations where only generated code has them, since javac warns of an
 * annotation that no processor claims. The user's own are left to other processors.
 */
@AutoService(Processor.class)
public final class JacksonProcessor extends AbstractProcessor {
  /** Called by the Java compiler. */
  public JacksonProcessor() {}

  @SuppressWarnings("DoNotClaimAnnotations")
  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    return annotations.stream()
        .flatMap(annotation -> round.getElementsAnnotatedWith(annotation).stream())
        .allMatch(JacksonProcessor::isGenerated);
  }

  private static boolean isGenerated(@Nullable Element element) {
    return element != null
        && (element.getAnnotation(Generated.class) != null
            || isGenerated(element.getEnclosingElement()));
  }

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of("com.fasterxml.jackson.annotation.*");
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }
}
