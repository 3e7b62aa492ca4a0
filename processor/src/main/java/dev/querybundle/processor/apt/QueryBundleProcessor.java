package dev.querybundle.processor.apt;

import com.google.auto.service.AutoService;
import dev.querybundle.QueryBundle;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.project.ProcessorOptions;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.write.StandInWriter;
import dev.querybundle.spi.Generated;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * Compiles each package's bundle into Java, or fails the build with what is wrong. A broken
 * bundle's sound classes are still written, and stand-ins for the rest, so that javac adds no
 * errors of its own.
 */
@AutoService(Processor.class)
public final class QueryBundleProcessor extends AbstractProcessor {
  private final Set<String> sourceTypes = new HashSet<>();
  private final InputRecorder recorder = new InputRecorder();
  private final List<PackageBuild> builds = new ArrayList<>();
  private final Report setUp = new Report();
  private final List<CompletableFuture<Void>> closing = new ArrayList<>();
  private @Nullable SourceOutput output;
  private boolean hasStandIns;

  /** Called by the Java compiler. */
  public QueryBundleProcessor() {}

  // An annotation that no processor claims is a warning under -Xlint:all.
  @SuppressWarnings("DoNotClaimAnnotations")
  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (output == null) {
      output = new SourceOutput(processingEnv);
    }
    output.startRound();
    if (round.processingOver()) {
      finish(output);
    } else if (round.getRootElements().isEmpty()) {
      giveUp(output);
    } else {
      compile(round, output);
    }
    return true;
  }

  private void compile(RoundEnvironment round, SourceOutput output) {
    ElementFilter.typesIn(round.getRootElements())
        .forEach(type -> sourceTypes.add(type.getQualifiedName().toString()));
    Set<PackageElement> packages =
        ElementFilter.packagesIn(round.getElementsAnnotatedWith(QueryBundle.class));
    if (packages.isEmpty() && builds.isEmpty()) {
      return;
    }
    ProcessorOptions options = ProcessorOptions.read(processingEnv.getOptions(), setUp);
    packages.forEach(
        annotated -> builds.add(new Requests(processingEnv, options, recorder).of(annotated)));
    PostgresAnalyzers postgres = new PostgresAnalyzers(options.postgresUrl(), options.analysis());
    try {
      for (PackageBuild build : builds.stream().filter(PackageBuild::isPending).toList()) {
        // Looked up afresh, since an element is good only for the round that gave it.
        PackageElement annotated = processingEnv.getElementUtils().getPackageElement(build.name());
        build.compile(
            new BundleCompiler(postgres),
            new ElementClasses(processingEnv, annotated, sourceTypes));
        if (!build.awaitsClass()) {
          build.write(output);
        }
      }
    } finally {
      // The compiler need not wait for this before its last round.
      closing.add(
          CompletableFuture.runAsync(
              postgres::close, task -> new Thread(task, "querybundle-postgres-stop").start()));
    }
    if (!hasStandIns && output.takesTemporarySources()) {
      broken().stream().findFirst().ifPresent(build -> output.askForRound(build.name()));
    }
  }

  /**
   * No processor wrote a class in the round before, so those that are missing will not come. The
   * sound classes are written first, since they too may name what needs a stand-in.
   */
  private void giveUp(SourceOutput output) {
    List<PackageBuild> broken = broken();
    if (broken.isEmpty() || hasStandIns || !output.takesTemporarySources()) {
      return;
    }
    List<PackageBuild> pending = broken.stream().filter(PackageBuild::isPending).toList();
    if (pending.isEmpty()) {
      writeStandIns(broken, output);
    } else {
      pending.forEach(build -> build.write(output));
      output.askForRound(pending.get(0).name());
    }
  }

  private void writeStandIns(List<PackageBuild> broken, SourceOutput output) {
    hasStandIns = true;
    Elements elements = processingEnv.getElementUtils();
    List<String> packages = broken.stream().map(PackageBuild::name).toList();
    List<Path> javaRoots = builds.stream().flatMap(PackageBuild::javaRoot).toList();
    CompilerFiles files = new CompilerFiles(processingEnv);
    List<TypeElement> types =
        sourceTypes.stream()
            .sorted()
            .flatMap(name -> Stream.ofNullable(elements.getTypeElement(name)))
            .toList();
    MissingNames missing =
        new MissingNames(elements, packages, types, type -> files.textOf(type, javaRoots));
    for (String name : packages) {
      StandInWriter.write(name, missing.in(name))
          .forEach(source -> output.writeTemporary(source, name));
    }
  }

  private List<PackageBuild> broken() {
    return builds.stream().filter(PackageBuild::hasErrors).toList();
  }

  /** An error in an earlier round would have javac report each name that was unknown in it. */
  private void finish(SourceOutput output) {
    closing.forEach(CompletableFuture::join);
    try {
      output.removeTemporary();
    } catch (IOException e) {
      setUp.add(
          Message.SET_UP,
          Place.whole("javac"),
          "cannot remove a temporary source (" + e + "); delete it");
    }
    builds.forEach(build -> build.record(recorder));
    // By their text, since bundles that share a schema each meet its errors.
    Map<String, Problem> problems = new LinkedHashMap<>();
    setUp.problems().forEach(problem -> problems.put(problem.render(), problem));
    for (PackageBuild build : builds) {
      build.problems(builds).forEach(problem -> problems.put(build.render(problem), problem));
    }
    problems.forEach((text, problem) -> print(problem, text));
  }

  private void print(Problem problem, String text) {
    // With no element, the compiler prints the place in the bundle rather than one in Java.
    Diagnostic.Kind kind =
        problem.message().isError() ? Diagnostic.Kind.ERROR : Diagnostic.Kind.WARNING;
    processingEnv.getMessager().printMessage(kind, text);
  }

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    // Generated classes carry the others.
    return Set.of(
        QueryBundle.class.getCanonicalName(),
        NullMarked.class.getCanonicalName(),
        Generated.class.getCanonicalName());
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
