package dev.querybundle.examples.benchmarks;

import dev.querybundle.Dialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times the annotation processor on large bundles, each in a new JVM as a build would run it. */
@Command(
    name = "build-time",
    description = "Times the processor itself on schema-checked queries.",
    mixinStandardHelpOptions = true)
final class BuildTime implements Callable<Integer> {
  @Option(
      names = "--queries",
      split = ",",
      paramLabel = "COUNT",
      description = "Default: 100,1000,10000")
  List<Integer> sizes = List.of(100, 1000, 10_000);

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
  public Integer call() throws IOException, InterruptedException {
    System.out.println("| Database | Queries | Seconds in the processor |\n|---|--:|--:|");
    for (Dialect dialect : databases) {
      for (int size : sizes) {
        System.out.printf(
            Locale.ROOT,
            "| %s | %,d | %.2f |%n",
            Database.title(dialect),
            size,
            seconds(dialect, size));
      }
    }
    return 0;
  }

  private double seconds(Dialect dialect, int size) throws IOException, InterruptedException {
    try (TemporaryFolder folder = TemporaryFolder.create()) {
      ProjectFiles project = new ProjectFiles();
      LargeBundle.fill(project, size);
      project.write(folder.path(), dialect);
      List<String> command = new ArrayList<>();
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(jvmOptions);
      command.addAll(List.of("-cp", System.getProperty("java.class.path")));
      command.addAll(List.of(TimedProcessor.class.getName(), folder.path().toString()));
      Path log = folder.path().resolve("log");
      Process compiler =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      if (compiler.waitFor() != 0) {
        throw new IOException("The bundle did not compile:\n" + Files.readString(log));
      }
      try (Stream<Path> written = Files.walk(folder.path().resolve(TimedProcessor.GENERATED))) {
        if (written.filter(Files::isRegularFile).count() < size) {
          throw new IOException("The processor wrote fewer classes than there are queries");
        }
      }
      return Long.parseLong(Files.readString(folder.path().resolve(TimedProcessor.NANOS))) / 1e9;
    }
  }
}
