package dev.querybundle.processor.apt;

import dev.querybundle.Dialect;
import dev.querybundle.QueryBundle;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.project.AnnotatedPackage;
import dev.querybundle.processor.project.ProcessorOptions;
import dev.querybundle.processor.project.SourceSet;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Place;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.saved.PostgresAnalyzers;
import dev.querybundle.processor.schema.SchemaSettings;
import dev.querybundle.processor.tracking.TrackedOutput;
import java.lang.annotation.AnnotationTypeMismatchException;
import java.lang.annotation.IncompleteAnnotationException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.PackageElement;
import org.jspecify.annotations.Nullable;

/** Turns an annotation into a request to the compiler, and checks the build's set-up for it. */
record Requests(
    ProcessingEnvironment environment, ProcessorOptions options, InputRecorder recorder) {

  PackageBuild of(PackageElement annotated) {
    Report report = new Report();
    SourceSet sources = null;
    String packageName = annotated.getQualifiedName().toString();
    Place place = AnnotatedPackage.placeOf(packageName, null);
    try {
      CompilerFiles files = new CompilerFiles(environment);
      Optional<Path> output = files.classOutput(annotated);
      sources = files.sourcesOf(annotated, output).orElse(null);
      place = AnnotatedPackage.placeOf(packageName, sources);
      QueryBundle annotation = Objects.requireNonNull(annotated.getAnnotation(QueryBundle.class));
      SchemaSettings schema =
          new SchemaSettings(
              annotation.schema(),
              List.of(annotation.placeholders()),
              List.of(annotation.exclude()),
              List.of(annotation.assume()));
      List<String> bundles = List.of(annotation.value());
      List<Dialect> dialects = List.of(annotation.dialect());
      List<Path> roots =
          roots(
              files, sources, output, BundleRequest.allPaths(bundles, schema, dialects, List.of()));
      Path cache =
          output
              .flatMap(files::cacheFolder)
              .map(folder -> folder.resolve(packageName + ".answers"))
              .orElse(null);
      BundleRequest request =
          new BundleRequest(packageName, bundles, schema, dialects, roots, place, cache);
      Optional<TrackedOutput> tracked = output.map(TrackedOutput::new);
      tracked.ifPresent(classes -> recorder.start(request, classes, report));
      if (sources != null && !options.tracked()) {
        new Staleness(
                files, sources, tracked.filter(TrackedOutput::isTrackedByThisBuild).isPresent())
            .warning(annotated, request)
            .ifPresent(text -> report.add(Message.STALE_BUILD, request.place(), text));
      }
      return new PackageBuild(packageName, sources, request, report);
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
    return new PackageBuild(packageName, sources, null, report);
  }

  private List<Path> roots(
      CompilerFiles files, @Nullable SourceSet sources, Optional<Path> output, List<String> paths) {
    Path root = options.root();
    List<Path> named =
        root != null
            ? List.of(root)
            : paths.stream().flatMap(path -> files.sourcePathRootOf(path).stream()).toList();
    List<Path> roots = sources == null ? named : sources.roots(root, named);
    boolean known =
        root != null
            || (sources != null
                && (sources.module() != null || Files.isDirectory(sources.resources())));
    // A deleted resource's copy stays in the output folder, and an analysis saved there is lost.
    return known || options.analysis() == PostgresAnalyzers.Mode.WRITE
        ? roots
        : Stream.concat(roots.stream(), output.stream()).distinct().toList();
  }
}
