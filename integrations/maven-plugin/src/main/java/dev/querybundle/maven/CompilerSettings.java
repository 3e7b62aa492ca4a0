package dev.querybundle.maven;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.Exclusion;

/** What a module tells the compiler plugin, with its parents, profiles and properties applied. */
record CompilerSettings(MavenProject project) {
  /** The plugin's own, and then each execution's. */
  Stream<Xpp3Dom> configurations() {
    return Stream.ofNullable(project.getPlugin("org.apache.maven.plugins:maven-compiler-plugin"))
        .flatMap(
            plugin ->
                Stream.<ConfigurationContainer>concat(
                    Stream.of(plugin), plugin.getExecutions().stream()))
        .flatMap(each -> Stream.ofNullable((Xpp3Dom) each.getConfiguration()));
  }

  /** The value that the processor gets for an {@code -A} option. */
  Optional<String> option(String name) {
    String prefix = "-A" + name + "=";
    return entriesOf("compilerArgs")
        .flatMap(argument -> Stream.ofNullable(argument.getValue()))
        .filter(argument -> argument.startsWith(prefix))
        .map(argument -> argument.substring(prefix.length()))
        // Maven leaves the reference to a property that is not set.
        .filter(value -> !value.isBlank() && !value.startsWith("${"))
        .findFirst();
  }

  /** The processor path, which is where Liquibase and the PostgreSQL artifact go. */
  List<Dependency> processorPath() {
    return entriesOf("annotationProcessorPaths").map(this::dependency).distinct().toList();
  }

  private Dependency dependency(Xpp3Dom path) {
    String group = text(path, "groupId", "");
    String name = text(path, "artifactId", "");
    String managed =
        Stream.ofNullable(project.getDependencyManagement())
            .flatMap(management -> management.getDependencies().stream())
            .filter(each -> each.getGroupId().equals(group) && each.getArtifactId().equals(name))
            .map(each -> each.getVersion())
            .findFirst()
            .orElse("");
    List<Exclusion> exclusions =
        childrenOf(path, "exclusions")
            .map(
                each ->
                    new Exclusion(
                        text(each, "groupId", "*"), text(each, "artifactId", "*"), "*", "*"))
            .toList();
    return new Dependency(
        new DefaultArtifact(
            group,
            name,
            text(path, "classifier", ""),
            text(path, "type", "jar"),
            text(path, "version", managed)),
        "runtime",
        false,
        exclusions);
  }

  private Stream<Xpp3Dom> entriesOf(String list) {
    return configurations().flatMap(configuration -> childrenOf(configuration, list));
  }

  private static Stream<Xpp3Dom> childrenOf(Xpp3Dom parent, String list) {
    return Stream.ofNullable(parent.getChild(list))
        .flatMap(found -> Stream.of(found.getChildren()));
  }

  private static String text(Xpp3Dom parent, String name, String fallback) {
    return Optional.ofNullable(parent.getChild(name)).map(Xpp3Dom::getValue).orElse(fallback);
  }
}
