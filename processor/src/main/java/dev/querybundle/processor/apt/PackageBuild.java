package dev.querybundle.processor.apt;

import dev.querybundle.processor.compile.BundleCompiler;
import dev.querybundle.processor.compile.BundleRequest;
import dev.querybundle.processor.project.SourceSet;
import dev.querybundle.processor.read.Located;
import dev.querybundle.processor.report.Message;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.resolve.UserClasses;
import dev.querybundle.processor.write.BundleWriter;
import dev.querybundle.processor.write.JavaSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What has become of one annotated package in the rounds so far. */
final class PackageBuild {
  /** What a bundle says when it finds too little in a package whose own bundle is broken. */
  private static final Set<Message> WANT_OF_A_CLASS =
      Set.of(Message.BAD_SHARING, Message.BAD_USER_TYPE, Message.UNKNOWN_TYPE);

  private final String name;
  private final @Nullable SourceSet sources;
  private final @Nullable BundleRequest request;
  private final Report setUp;
  private final Set<String> packagesUsed = new HashSet<>();
  private Report report = new Report();
  private List<JavaSource> classes = List.of();
  private boolean pending;
  private boolean missedClass;

  /**
   * Takes what the annotation asks for.
   *
   * @param request null if the annotation could not be read, which {@code setUp} then says
   */
  PackageBuild(
      String name, @Nullable SourceSet sources, @Nullable BundleRequest request, Report setUp) {
    this.name = name;
    this.sources = sources;
    this.request = request;
    this.setUp = setUp;
    this.pending = request != null;
  }

  String name() {
    return name;
  }

  Stream<Path> javaRoot() {
    return Stream.ofNullable(sources).map(SourceSet::javaRoot);
  }

  /** Whether its classes are yet to be written. */
  boolean isPending() {
    return pending;
  }

  boolean hasErrors() {
    return setUp.hasErrors() || report.hasErrors();
  }

  /** Whether it failed and names a class that a later round may bring. */
  boolean awaitsClass() {
    return report.hasErrors() && missedClass;
  }

  /** Compiles a pending bundle afresh. */
  void compile(BundleCompiler compiler, UserClasses known) {
    BundleRequest asked = Objects.requireNonNull(request);
    report = new Report();
    classes = List.of();
    missedClass = false;
    try {
      classes =
          compiler
              .compileSoundPart(asked, wanted -> find(wanted, known), report)
              .map(BundleWriter::write)
              .orElse(List.of());
    } catch (RuntimeException | StackOverflowError | LinkageError bug) {
      report.addBug(asked.place(), bug);
    }
  }

  private Optional<UserClasses.UserClass> find(String className, UserClasses known) {
    Optional<UserClasses.UserClass> found = known.find(className);
    missedClass |= found.isEmpty();
    packagesUsed.add(className.replaceFirst("\\.[^.]*$", ""));
    return found;
  }

  /** Writes the classes that have no error. */
  void write(SourceOutput output) {
    pending = false;
    for (JavaSource source : classes) {
      try {
        output.write(source, name);
      } catch (IOException e) {
        report.add(
            Message.CANNOT_WRITE,
            Objects.requireNonNull(request).place(),
            source.className(),
            String.valueOf(e.getMessage()));
      }
    }
    classes = List.of();
  }

  void record(InputRecorder recorder) {
    if (request != null) {
      recorder.finish(request, report);
    }
  }

  /** Its problems, without those that may come of another bundle's errors. */
  Stream<Problem> problems(List<PackageBuild> all) {
    boolean follows = brokenSuppliers(all).anyMatch(other -> other.failsByItself(all));
    return problems().filter(problem -> !follows || !WANT_OF_A_CLASS.contains(problem.message()));
  }

  private Stream<Problem> problems() {
    return Stream.concat(setUp.problems().stream(), report.problems().stream());
  }

  /** Whether an error of this one is sure to be printed, even if bundles need each other. */
  private boolean failsByItself(List<PackageBuild> all) {
    return brokenSuppliers(all).findAny().isEmpty()
        || problems()
            .map(Problem::message)
            .anyMatch(message -> message.isError() && !WANT_OF_A_CLASS.contains(message));
  }

  private Stream<PackageBuild> brokenSuppliers(List<PackageBuild> all) {
    return all.stream()
        .filter(
            other ->
                !other.name.equals(name) && other.hasErrors() && packagesUsed.contains(other.name));
  }

  String render(Problem problem) {
    Stream<Path> roots = request == null ? Stream.of() : request.roots().stream();
    return Located.render(problem, Stream.concat(roots, javaRoot()).toList());
  }
}
