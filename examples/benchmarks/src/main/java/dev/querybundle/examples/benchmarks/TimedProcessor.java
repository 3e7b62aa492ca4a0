package dev.querybundle.examples.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Counts the time that javac spends inside QueryBundle's processor, and none of javac's own. */
public final class TimedProcessor extends AbstractProcessor {
  static final String GENERATED = "generated";
  static final String NANOS = "nanos";

  private final Processor real =
      ServiceLoader.load(Processor.class).stream()
          .filter(provider -> provider.type().getSimpleName().equals("QueryBundleProcessor"))
          .findFirst()
          .orElseThrow()
          .get();
  private long nanos;

  private TimedProcessor() {}

  /** Processes the {@link LargeBundle} in the folder given, and leaves the time in a file there. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    Path generated = Files.createDirectory(folder.resolve(GENERATED));
    List<String> options =
        List.of("-proc:only", "-d", generated.toString(), "-Aquerybundle.root=" + folder);
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    TimedProcessor timed = new TimedProcessor();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, null)) {
      JavaCompiler.CompilationTask task =
          javac.getTask(
              null,
              files,
              null,
              options,
              null,
              files.getJavaFileObjects(folder.resolve("package-info.java")));
      task.setProcessors(List.of(timed));
      if (!task.call()) {
        System.exit(1);
      }
    }
    Files.writeString(folder.resolve(NANOS), Long.toString(timed.nanos));
  }

  @Override
  public synchronized void init(ProcessingEnvironment environment) {
    super.init(environment);
    long start = System.nanoTime();
    real.init(environment);
    nanos += System.nanoTime() - start;
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    long start = System.nanoTime();
    real.process(annotations, round);
    nanos += System.nanoTime() - start;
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
