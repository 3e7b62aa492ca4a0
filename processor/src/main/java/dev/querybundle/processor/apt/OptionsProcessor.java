package dev.querybundle.processor.apt;

import com.google.auto.service.AutoService;
import dev.querybundle.processor.project.ProcessorOptions;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

/**
 * Recognizes the options where there is no bundle, as in most test sources. javac warns of an
 * option unless a processor that it has called supports it.
 */
@AutoService(Processor.class)
public final class OptionsProcessor extends AbstractProcessor {
  /** Called by the Java compiler. */
  public OptionsProcessor() {}

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    return false;
  }

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of("*");
  }

  @Override
  public Set<String> getSupportedOptions() {
    return ProcessorOptions.NAMES;
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }
}
