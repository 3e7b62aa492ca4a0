package dev.querybundle.processor.apt;

import dev.querybundle.QueryBundle;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import dev.querybundle.processor.report.SourceFiles;
import java.lang.annotation.AnnotationTypeMismatchException;
import java.lang.annotation.IncompleteAnnotationException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.PackageElement;

/** Turns an annotation into a request to the compiler, and checks the build's set-up for it. */
record Requests(ProcessingEnvironment environment, ProcessorOptions options) {
  private static final Pattern COMMENT_OR_ANNOTATION =
      Pattern.compile(
          "//[^\\n]*|/\\*.*?\\*/|@\\s*(?:dev\\.querybundle\\.)?QueryBundle\\b", Pattern.DOTALL);

  Optional<BundleRequest> of(PackageElement annotated, Report report) {
    String packageName = annotated.getQualifiedName().toString();
    String fileName = packageName.replace('.', '/') + "/package-info.java";
    Place place = Place.whole(fileName);
    try {
      CompilerFiles files = new CompilerFiles(environment);
      Optional<Path> output = files.classOutput(annotated);
      Optional<SourceSet> sources = SourceSet.of(annotated, files, output);
      place = sources.flatMap(set -> annotationIn(set.packageInfo(), fileName)).orElse(place);
      QueryBundle annotation = Objects.requireNonNull(annotated.getAnnotation(QueryBundle.class));
      List<String> paths = pathsOf(annotation);
      List<Path> roots = new Roots(files, options).of(sources, output, paths);
      if (sources.isPresent() && !options.tracked()) {
        Place at = place;
        new Staleness(files, sources.get())
            .warning(annotated, paths, roots)
            .ifPresent(text -> report.add(Message.STALE_BUILD, at, text));
      }
      return Optional.of(
          new BundleRequest(
              packageName,
              List.of(annotation.value()),
              annotation.schema(),
              List.of(annotation.dialect()),
              roots,
              place));
    } catch (AnnotationTypeMismatchException
        | IncompleteAnnotationException
        | EnumConstantNotPresentException notJava) {
      report.add(
          Message.SET_UP,
          place,
          "the annotation does not compile; give it constant strings and Dialect's constants");
    } catch (RuntimeException | LinkageError bug) {
      report.addBug(place, bug);
    }
    return Optional.empty();
  }

  private static List<String> pathsOf(QueryBundle annotation) {
    List<String> paths = new ArrayList<>(List.of(annotation.value()));
    if (!annotation.schema().isEmpty()) {
      List.of(annotation.dialect())
          .forEach(dialect -> paths.add(annotation.schema().replace("{dialect}", dialect.key())));
    }
    return paths;
  }

  /** By its text, since only javac outside Gradle gives positions. */
  private static Optional<Place> annotationIn(Path packageInfo, String name) {
    return SourceFiles.read(packageInfo, name, new Report()).flatMap(Requests::annotationIn);
  }

  private static Optional<Place> annotationIn(SourceFile file) {
    return COMMENT_OR_ANNOTATION
        .matcher(file.text())
        .results()
        .filter(match -> match.group().startsWith("@"))
        .findFirst()
        .map(match -> file.at(match.start()));
  }
}
