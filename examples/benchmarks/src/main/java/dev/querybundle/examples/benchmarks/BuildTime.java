package dev.querybundle.examples.benchmarks;

import dev.querybundle.Dialect;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times javac on large bundles, each run in a new JVM as a build would start it. */
@Command(
    name = "build-time",
    description = "Times javac on schema-checked queries: cold, and after an edit to one.",
    mixinStandardHelpOptions = true)
final class BuildTime implements Callable<Integer> {
  @Option(
      names = "--queries",
      split = ",",
      paramLabel = "COUNT",
      description = "Default: 100,500,2000")
  List<Integer> sizes = List.of(100, 500, 2000);

  @Option(
      names = "--databases",
      split = ",",
      paramLabel = "NAME",
      description = "Some of: ${COMPLETION-CANDIDATES}.")
  List<Dialect> databases = List.of(Dialect.values());

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      description = "An option for the compiler's JVM, such as a profiler's.")
  List<String> jvmOptions = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException, URISyntaxException {
    System.out.println(
        "| Database | Queries | Cold, seconds | After one edit |\n|---|--:|--:|--:|");
    for (Dialect dialect : databases) {
      for (int size : sizes) {
        try (TemporaryFolder folder = TemporaryFolder.create()) {
          ProjectFiles project = new ProjectFiles();
          LargeBundle.fill(project, size);
          project.write(folder.path(), dialect);
          double cold = seconds(folder.path(), size);
          LargeBundle.editOneQuery(folder.path().resolve("queries.json"));
          System.out.printf(
              Locale.ROOT,
              "| %s | %,d | %.1f | %.1f |%n",
              Database.title(dialect),
              size,
              cold,
              seconds(folder.path(), size));
        }
      }
    }
    return 0;
  }

  private double seconds(Path project, int size)
      throws IOException, InterruptedException, URISyntaxException {
    Path classes = Files.createDirectories(project.resolve("target/classes"));
    Path generated = Files.createDirectories(project.resolve("target/generated-sources"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "javac").toString());
    jvmOptions.forEach(option -> command.add("-J" + option));
    command.addAll(
        List.of("-cp", jarOf(Dialect.class) + File.pathSeparator + jarOf(NullMarked.class)));
    command.addAll(List.of("-processorpath", System.getProperty("java.class.path")));
    command.addAll(List.of("-processor", "dev.querybundle.processor.apt.QueryBundleProcessor"));
    command.addAll(List.of("-d", classes.toString(), "-s", generated.toString()));
    command.addAll(
        List.of("-Aquerybundle.root=" + project, project.resolve("package-info.java").toString()));
    Path log = project.resolve("log");
    long start = System.nanoTime();
    Process compiler =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    if (compiler.waitFor() != 0) {
      throw new IOException("The bundle did not compile:\n" + Files.readString(log));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    try (Stream<Path> written = Files.walk(classes)) {
      if (written.filter(Files::isRegularFile).count() < size) {
        throw new IOException("The compiler wrote fewer classes than there are queries");
      }
    }
    return seconds;
  }

  private static Path jarOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
