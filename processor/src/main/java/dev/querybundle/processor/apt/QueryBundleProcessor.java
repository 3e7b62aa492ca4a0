package dev.querybundle.processor.apt;

import com.google.auto.service.AutoService;
import dev.querybundle.QueryBundle;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.project.ProcessorOptions;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.UserClasses;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.write.BundleWriter;
import dev.querybundle.processor.write.JavaSource;
import dev.querybundle.spi.Generated;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;
import org.jspecify.annotations.NullMarked;

/** Compiles each package's bundle into Java, or fails the build with what is wrong. */
@AutoService(Processor.class)
public final class QueryBundleProcessor extends AbstractProcessor {
  private final Set<String> sourceTypes = new HashSet<>();
  private final InputRecorder recorder = new InputRecorder();

  /** Bundles that name a class which a later round may bring, with their errors if none does. */
  private final Map<BundleRequest, Report> waiting = new LinkedHashMap<>();

  /** Called by the Java compiler. */
  public QueryBundleProcessor() {}

  // An annotation that no processor claims is a warning under -Xlint:all.
  @SuppressWarnings("DoNotClaimAnnotations")
  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    if (round.processingOver()) {
      waiting.values().forEach(this::print);
      return true;
    }
    ElementFilter.typesIn(round.getRootElements())
        .forEach(type -> sourceTypes.add(type.getQualifiedName().toString()));
    Set<PackageElement> packages =
        ElementFilter.packagesIn(round.getElementsAnnotatedWith(QueryBundle.class));
    if (packages.isEmpty() && waiting.isEmpty()) {
      return true;
    }
    Report setUp = new Report();
    ProcessorOptions options = ProcessorOptions.read(processingEnv.getOptions(), setUp);
    List<BundleRequest> requests = new ArrayList<>(waiting.keySet());
    waiting.clear();
    for (PackageElement annotated : packages) {
      new Requests(processingEnv, options, recorder).of(annotated, setUp).ifPresent(requests::add);
    }
    print(setUp);
    try (PostgresAnalyzers postgres =
        new PostgresAnalyzers(options.postgresUrl(), options.analysis())) {
      requests.forEach(request -> build(request, new BundleCompiler(postgres)));
    }
    return true;
  }

  private void build(BundleRequest request, BundleCompiler compiler) {
    Report report = new Report();
    Set<String> missing = new HashSet<>();
    try {
      // Looked up afresh, since an element is good only for the round that gave it.
      PackageElement annotated =
          processingEnv.getElementUtils().getPackageElement(request.packageName());
      UserClasses classes = new ElementClasses(processingEnv, annotated, sourceTypes);
      compiler
          .compile(request, name -> classes.find(name).or(() -> miss(name, missing)), report)
          .map(BundleWriter::write)
          .ifPresent(
              sources -> sources.forEach(one -> save(one, annotated, request.place(), report)));
    } catch (RuntimeException | StackOverflowError | LinkageError bug) {
      report.addBug(request.place(), bug);
    }
    recorder.finish(request, report);
    if (report.hasErrors() && !missing.isEmpty()) {
      waiting.put(request, report);
    } else {
      print(report);
    }
  }

  private static Optional<UserClasses.UserClass> miss(String name, Set<String> missing) {
    missing.add(name);
    return Optional.empty();
  }

  private void save(JavaSource source, PackageElement annotated, Place place, Report report) {
    try (Writer out =
        processingEnv.getFiler().createSourceFile(source.className(), annotated).openWriter()) {
      out.write(source.text());
    } catch (IOException e) {
      report.add(Message.CANNOT_WRITE, place, source.className(), String.valueOf(e.getMessage()));
    }
  }

  private void print(Report report) {
    for (Problem problem : report.problems()) {
      // With no element, the compiler prints the place in the bundle rather than one in Java.
      Diagnostic.Kind kind =
          problem.message().isError() ? Diagnostic.Kind.ERROR : Diagnostic.Kind.WARNING;
      processingEnv.getMessager().printMessage(kind, problem.render());
    }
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
