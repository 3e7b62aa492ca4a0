package dev.querybundle.processor.apt;

import com.google.auto.service.AutoService;
import dev.querybundle.QueryBundle;
import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.UserClasses;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.write.BundleWriter;
import dev.querybundle.processor.write.JavaSource;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

/** Compiles each package's bundle into Java, or fails the build with what is wrong. */
@AutoService(Processor.class)
public final class QueryBundleProcessor extends AbstractProcessor {
  /** Called by the Java compiler. */
  public QueryBundleProcessor() {}

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    Set<PackageElement> packages =
        ElementFilter.packagesIn(round.getElementsAnnotatedWith(QueryBundle.class));
    if (packages.isEmpty()) {
      return true;
    }
    Report setUp = new Report();
    Options options = Options.read(processingEnv.getOptions(), setUp);
    print(setUp);
    try (PostgresAnalyzers postgres =
        new PostgresAnalyzers(options.postgresUrl(), options.analysis())) {
      for (PackageElement annotated : packages) {
        UserClasses classes = new ElementClasses(processingEnv, annotated, round.getRootElements());
        print(build(annotated, classes, new BundleCompiler(postgres), options));
      }
    }
    return true;
  }

  private Report build(
      PackageElement annotated, UserClasses classes, BundleCompiler compiler, Options options) {
    Report report = new Report();
    String packageName = annotated.getQualifiedName().toString();
    Place place = Place.whole(packageName.replace('.', '/') + "/package-info.java");
    try {
      QueryBundle annotation = Objects.requireNonNull(annotated.getAnnotation(QueryBundle.class));
      List<Path> roots = new Roots(processingEnv).of(annotated, options.root());
      BundleRequest request =
          new BundleRequest(
              packageName,
              List.of(annotation.value()),
              annotation.schema(),
              List.of(annotation.dialect()),
              roots,
              place);
      compiler
          .compile(request, classes, report)
          .map(BundleWriter::write)
          .ifPresent(sources -> sources.forEach(source -> save(source, annotated, place, report)));
    } catch (RuntimeException | StackOverflowError | LinkageError bug) {
      report.addBug(place, bug);
    }
    return report;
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
    return Set.of(QueryBundle.class.getCanonicalName());
  }

  @Override
  public Set<String> getSupportedOptions() {
    return Options.NAMES;
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }
}
