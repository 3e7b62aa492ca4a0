package dev.querybundle.processor.cli;

import dev.querybundle.Dialect;
import dev.querybundle.internal.server.PostgresPrograms;
import dev.querybundle.processor.project.GradleInputs;
import dev.querybundle.processor.schema.Changelog;
import dev.querybundle.processor.schema.SchemaSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** What {@code init} tells a person to add to the build script. */
record BuildLines(ExistingProject project, SchemaSettings settings) {
  private static final String POSTGRES_VERSION = "17.5.0";

  static String driverOf(Dialect dialect) {
    return switch (dialect) {
      case SQLITE -> "org.xerial:sqlite-jdbc";
      case POSTGRESQL -> "org.postgresql:postgresql";
    };
  }

  String text() {
    String version =
        Objects.requireNonNullElse(Cli.class.getPackage().getImplementationVersion(), "VERSION");
    String runtime = "dev.querybundle:querybundle-runtime:" + version;
    List<String> processors =
        new ArrayList<>(List.of("dev.querybundle:querybundle-processor:" + version));
    if (project.dialect() == Dialect.POSTGRESQL) {
      PostgresPrograms.artifact().ifPresent(name -> processors.add(name + ":" + POSTGRES_VERSION));
    }
    if (project.isLiquibase()) {
      processors.add(Changelog.LIBRARY);
    }
    return (project.isMaven() ? maven(runtime, processors, version) : gradle(runtime, processors))
        + "\nThe application also needs its driver, "
        + driverOf(project.dialect())
        + ".";
  }

  private static String maven(String runtime, List<String> processors, String version) {
    return """
        In pom.xml, add to <dependencies>:

        %s
        And to <build><plugins>. List any other processor, such as Lombok, there too:

        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.16.0</version>
          <configuration>
            <annotationProcessorPaths>
        %s    </annotationProcessorPaths>
          </configuration>
        </plugin>
        <plugin>
          <groupId>dev.querybundle</groupId>
          <artifactId>querybundle-maven-plugin</artifactId>
          <version>%s</version>
          <executions>
            <execution><goals><goal>track</goal></goals></execution>
          </executions>
        </plugin>
        """
        .formatted(
            element("dependency", runtime),
            processors.stream()
                .map(each -> element("path", each).indent(6))
                .collect(Collectors.joining()),
            version);
  }

  private static String element(String name, String coordinates) {
    String[] parts = coordinates.split(":", 3);
    return """
        <%1$s>
          <groupId>%2$s</groupId>
          <artifactId>%3$s</artifactId>
          <version>%4$s</version>
        </%1$s>
        """
        .formatted(name, parts[0], parts[1], parts[2]);
  }

  /** The same in Groovy and in Kotlin. */
  private String gradle(String runtime, List<String> processors) {
    Path resources = project.module().resolve("src/main/resources");
    List<Path> files = new ArrayList<>(List.of(resources.resolve(InitCommand.BUNDLE)));
    files.addAll(project.locations());
    settings.assume().forEach(path -> files.add(Path.of(path)));
    String inputs = GradleInputs.line("compileJava", files, List.of(resources), project.module());
    return """
        Add to the Gradle script:

        dependencies {
            implementation("%s")
        %s}
        %s
        """
        .formatted(
            runtime,
            processors.stream()
                .map(each -> "    annotationProcessor(\"" + each + "\")\n")
                .collect(Collectors.joining()),
            inputs);
  }
}
