package dev.querybundle.examples.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Counts the time that javac spends inside QueryBundle's processor, and none of javac's own. */
final class TimedProcessor extends AbstractProcessor {

  private final Processor real =
      ServiceLoader.load(Processor.class).stream()
          .filter(provider -> provider.type().getSimpleName().equals("QueryBundleProcessor"))
          .findFirst()
          .orElseThrow()
          .get();
  private Cost cost = Cost.NOTHING;

  /** What a build cost in the processor, and its errors. */
  record Outcome(Cost cost, List<String> errors) {}

  private TimedProcessor() {}

  static Outcome build(Path folder, List<String> moreOptions) throws IOException {
    Path generated = Files.createDirectory(folder.resolve("generated"));
    List<String> options = new ArrayList<>(moreOptions);
    options.addAll(
        List.of("-proc:only", "-d", generated.toString(), "-Aquerybundle.root=" + folder));
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
    TimedProcessor timed = new TimedProcessor();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
      JavaCompiler.CompilationTask task =
          javac.getTask(
              null,
              files,
              messages,
              options,
              null,
              files.getJavaFileObjects(folder.resolve("package-info.java")));
      task.setProcessors(List.of(timed));
      task.call();
    }
    return new Outcome(
        timed.cost,
        messages.getDiagnostics().stream()
            .filter(message -> message.getKind() == Diagnostic.Kind.ERROR)
            .map(message -> message.getMessage(Locale.ROOT))
            .toList());
  }

  @Override
  public synchronized void init(ProcessingEnvironment environment) {
    super.init(environment);
    cost = cost.plus(Cost.of(() -> real.init(environment)));
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    cost = cost.plus(Cost.of(() -> real.process(annotations, round)));
    return false;
  }

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return real.getSupportedAnnotationTypes();
  }

  @Override
  public Set<String> getSupportedOptions() {
    return real.getSupportedOptions();
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return real.getSupportedSourceVersion();
  }
}
