package dev.querybundle.processor.tracking;

import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A folder of classes, and the record of what its bundles were compiled from. A plugin calls {@link
 * #beginBuild} before each compilation; the other methods are the annotation processor's.
 *
 * <p>The processor writes the record, since it alone knows every file that it reads. The record of
 * {@code target/classes} is in {@code target/querybundle/classes}, so that no jar holds it.
 */
public final class TrackedOutput {
  private static final String INPUTS = ".inputs";
  private static final String UNFINISHED = "unfinished";

  private final Path folder;

  /** Takes the folder that the compiler writes classes into, which need not exist. */
  public TrackedOutput(Path classes) {
    folder = classes.resolveSibling("querybundle").resolve(String.valueOf(classes.getFileName()));
  }

  /** Makes the build tool compile, even if this build ends before it does. */
  public interface Invalidation {
    void because(String reason) throws IOException;
  }

  /**
   * Invalidates the classes unless they were compiled from today's files with today's settings, and
   * has the processor record its inputs from now on.
   *
   * @param settings all that the build tells the compiler; only a digest is kept
   */
  public void beginBuild(String settings, Invalidation invalidate) throws IOException {
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("process"), thisProcess());
    Path stamp = folder.resolve("settings");
    // With the folder, since the records of a copied project name the original's files.
    String digest = Input.digestOf(folder.toAbsolutePath() + "\n" + settings);
    List<Path> records = new ArrayList<>();
    try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, "*" + INPUTS)) {
      found.forEach(records::add);
    }
    Optional<String> change =
        textOf(stamp).equals(digest)
            ? records.stream()
                .flatMap(each -> textOf(each).lines())
                .flatMap(line -> changeIn(line).stream())
                .findFirst()
            : Optional.of("the compiler's settings are new");
    if (change.isPresent()) {
      // First, so that a build which is killed here still has the records that show the change.
      invalidate.because(change.get());
      for (Path each : records) {
        Files.delete(each);
      }
      Files.writeString(stamp, digest);
    }
  }

  /** Whether a plugin has ever asked for records. */
  public boolean isRecorded() {
    return Files.isDirectory(folder);
  }

  /** Whether a plugin has run in this process, rather than in a build before it was removed. */
  public boolean isTrackedByThisBuild() {
    return textOf(folder.resolve("process")).equals(thisProcess());
  }

  /** Marks a package as out of date, until its inputs are recorded. */
  public void recordStart(String packageName) throws IOException {
    Files.writeString(folder.resolve(packageName + INPUTS), UNFINISHED);
  }

  /** Records the digests of what a package was compiled from. */
  public void recordSuccess(String packageName, Map<Input, String> digests) throws IOException {
    List<String> lines = new ArrayList<>();
    digests.forEach(
        (input, digest) -> lines.add(digest + " " + input.scope() + " " + input.path().toUri()));
    Files.write(folder.resolve(packageName + INPUTS), lines);
  }

  private static Optional<String> changeIn(String line) {
    String[] fields = line.split(" ", 3);
    try {
      if (fields.length == 3) {
        Input input = new Input(Path.of(URI.create(fields[2])), Input.Scope.valueOf(fields[1]));
        return input.digest().equals(fields[0])
            ? Optional.empty()
            : Optional.of(input.path() + " has changed");
      }
    } catch (IllegalArgumentException | FileSystemNotFoundException ignored) {
      // A damaged record, or another release's, proves no more than an unfinished one.
    }
    return Optional.of("the last compilation did not finish");
  }

  private static String textOf(Path file) {
    try {
      String text = Files.readString(file);
      return text.isEmpty() ? UNFINISHED : text;
    } catch (IOException missing) {
      return UNFINISHED;
    }
  }

  private static String thisProcess() {
    ProcessHandle process = ProcessHandle.current();
    return process.pid() + " " + process.info().startInstant().map(Object::toString).orElse("");
  }
}
